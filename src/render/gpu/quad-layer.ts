import { XRLayer } from "@hms-dbmi/viv";
import type { RenderPass, Texture } from "@luma.gl/core";
import type { Model } from "@luma.gl/engine";
import type { ShaderModule } from "@luma.gl/shadertools";
import { nth, range } from "../../model/numbers.ts";
import type { Batch, Pass } from "./passes.ts";
import type { Textures } from "./textures.ts";

const UNIFORMS = `layout(std140) uniform quadUniforms {
  highp vec4 top;
  highp vec4 bottom;
  highp vec4 texels;
  highp vec2 footprint;
  highp vec2 size;
  highp float opacity;
  highp float covers;
} quad;
`;

/**
 * When texels are smaller than screen pixels, a pixel shows the mean of those that it covers, by area. Larger texels
 * are drawn as crisp squares. One loop over the covered texels does both: software WebGL runs both sides of a branch,
 * but only as many turns of a loop as are needed.
 */
const FOOTPRINT = `
// A pixel centre exactly on the edge between two texels must fall the same way all along that edge.
vec2 nearestTexel(vec2 texel) {
  return clamp(floor(texel + 0.002 * min(quad.footprint, 1.)), vec2(0.), quad.size - 1.);
}

// The corners of what a pixel covers, in texels. At a tile's edge it is moved inwards: were it cut short, fine
// patterns would show that edge as a line.
vec4 footprintAt(vec2 texel) {
  vec2 span = min(quad.footprint, 2.);
  vec2 from = max(min(texel - 0.5 * span, quad.size - span), 0.);
  vec2 nearest = nearestTexel(texel);
  bvec2 shrunk = greaterThan(quad.footprint, vec2(1.001));
  return vec4(mix(nearest, from, shrunk), mix(nearest + 1., min(from + span, quad.size), shrunk));
}
`;

/** GLSL that runs `body` for each texel `at` that the pixel covers, with the `weight` of the area covered. */
export function forEachCovered(body: string): string {
  return `
  vec4 box = footprintAt(vTexCoord);
  vec2 corner = floor(box.xy);
  do {
    vec2 sides = min(corner + 1., box.zw) - max(corner, box.xy);
    float weight = sides.x * sides.y;
    ivec2 at = ivec2(corner);
    ${body}
    corner = corner.x + 1. < box.z ? corner + vec2(1., 0.) : vec2(floor(box.x), corner.y + 1.);
  } while (corner.y < box.w);
`;
}

const quad = {
  name: "quad",
  uniformTypes: {
    top: "vec4<f32>",
    bottom: "vec4<f32>",
    texels: "vec4<f32>",
    footprint: "vec2<f32>",
    size: "vec2<f32>",
    opacity: "f32",
    covers: "f32",
  },
  vs: UNIFORMS,
  fs: `precision highp float;\nprecision highp int;\n${UNIFORMS}${FOOTPRINT}`,
} as const satisfies ShaderModule;

const VERTEX_SHADER = `#version 300 es
in vec2 texCoords;
in vec3 positions;
out vec2 vTexCoord;

void main() {
  vec4 edge = texCoords.y < 0.5 ? quad.top : quad.bottom;
  gl_Position = vec4(texCoords.x < 0.5 ? edge.xy : edge.zw, positions.z, 1.);
  vTexCoord = mix(quad.texels.xy, quad.texels.zw, texCoords);
}
`;

/** Colours are premultiplied, so a pass with an alpha of zero adds its light and one blend state serves all. */
export const PARAMETERS = {
  blend: true,
  // luma.gl ignores the factors unless an operation is named.
  blendColorOperation: "add",
  blendAlphaOperation: "add",
  blendColorSrcFactor: "one",
  blendColorDstFactor: "one-minus-src-alpha",
  blendAlphaSrcFactor: "zero",
  blendAlphaDstFactor: "one",
  depthCompare: "always",
  depthWriteEnabled: false,
} as const;

export interface QuadLayerProps extends Batch {
  textures: Textures;
  /** The whole drawing buffer. deck.gl works its own out from CSS sizes, which may be rounded or a frame old. */
  viewport: [number, number, number, number];
}

/** luma.gl's type for what Viv's `getShaders` returns leaves out the modules. */
export type Shaders = ShaderModule & { modules?: unknown[] };

/**
 * Viv's XRLayer, drawing any number of tiles with its one model. A layer for each tile would assemble a shader and
 * build a model for each, on the main thread.
 */
export abstract class QuadLayer extends XRLayer {
  static override layerName = "QuadLayer";

  /** The uniforms of the layer's own shader module. */
  protected abstract uniformsFor(pass: Pass): Record<string, Record<string, unknown>>;

  protected get own(): QuadLayerProps {
    return this.props;
  }

  /** The props that Viv and deck.gl expect of a layer that draws these passes. */
  protected static vivProps({ program, passes }: QuadLayerProps) {
    return {
      visible: passes.length > 0,
      selections: range(program.channels).map(() => ({})),
      dtype: program.sampler === "Float32" ? "Float32" : "Uint16",
      pickable: false,
      parameters: PARAMETERS,
    };
  }

  override getShaders(): Shaders {
    const shaders: Shaders = super.getShaders();
    return { ...shaders, vs: VERTEX_SHADER, modules: [quad, ...(shaders.modules ?? [])] };
  }

  override draw({ renderPass }: { renderPass: RenderPass }): void {
    const model: Model | undefined = this.getModels()[0];
    renderPass.setParameters({ viewport: this.own.viewport });
    for (const pass of this.own.passes) {
      const textures = pass.tiles.map((tile) => this.own.textures.of(tile));
      if (!model || !textures.every((texture): texture is Texture => texture !== undefined)) continue;
      const { corners, texels, footprint } = pass.quad;
      const { width, height } = nth(pass.tiles, 0).raster;
      const [top, bottom] = [corners.slice(0, 4), [...corners.slice(6), ...corners.slice(4, 6)]];
      const placement = {
        top,
        bottom,
        texels,
        footprint,
        size: [width, height],
        opacity: pass.paint.opacity,
        covers: Number(pass.covers),
      };
      model.shaderInputs.setProps({ quad: placement, ...this.uniformsFor(pass) });
      model.setBindings(Object.fromEntries(textures.map((texture, i) => [`channel${i}`, texture])));
      model.draw(renderPass);
    }
  }
}
