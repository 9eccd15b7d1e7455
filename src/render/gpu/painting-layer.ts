/** Tiles that the workers have coloured: labels, and mosaics of images that each have their own looks. */

import type { ShaderModule } from "@luma.gl/shadertools";
import type { Pass } from "./passes.ts";
import { QuadLayer, type QuadLayerProps, type Shaders } from "./quad-layer.ts";

const painting = {
  name: "painting",
  uniformTypes: { isLabels: "f32", outline: "f32", highlight: "u32" },
  fs: `layout(std140) uniform paintingUniforms {
  highp float isLabels;
  highp float outline;
  highp uint highlight;
} painting;
`,
} as const satisfies ShaderModule;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
precision highp int;

uniform highp usampler2D channel0;
in vec2 vTexCoord;
out vec4 fragColor;

vec4 colorOf(uint bytes) {
  return vec4((uvec4(bytes) >> uvec4(0, 8, 16, 24)) & 255u) / 255.;
}

uvec2 wordsAt(vec2 texel) {
  return texelFetch(channel0, nearestTexel(texel, textureSize(channel0, 0)), 0).rg;
}

vec4 meanColor() {
  findFootprint(vTexCoord, textureSize(channel0, 0));
  vec4 sum = vec4(0.);
  for (int y = 0; y < 3; y++) {
    for (int x = 0; x < 3; x++) {
      sum += footprintAcross[x] * footprintDown[y] * colorOf(wordsAt(vec2(footprintStart + ivec2(x, y)) + 0.5).g);
    }
  }
  return sum / (dot(footprintAcross, vec3(1.)) * dot(footprintDown, vec3(1.)));
}

bool isNearEdge(uint id, float pixels) {
  vec2 reach = pixels * quad.footprint;
  return wordsAt(vTexCoord + vec2(reach.x, 0.)).r != id || wordsAt(vTexCoord - vec2(reach.x, 0.)).r != id
    || wordsAt(vTexCoord + vec2(0., reach.y)).r != id || wordsAt(vTexCoord - vec2(0., reach.y)).r != id;
}

// Labels are never blended with their neighbours.
vec4 labelColor() {
  uvec2 words = wordsAt(vTexCoord);
  vec4 color = colorOf(words.g);
  if (color.a == 0.) return vec4(0.);
  if (words.r == painting.highlight) return isNearEdge(words.r, 2.5) ? vec4(1.) : 0.6 * vec4(color.rgb, 1.);
  if (painting.outline == 0.) return vec4(color.rgb, 1.) * color.a * quad.opacity;
  return isNearEdge(words.r, painting.outline) ? vec4(color.rgb, 1.) * quad.opacity : vec4(0.);
}

void main() {
  if (painting.isLabels > 0.) fragColor = labelColor();
  else fragColor = isShrunk() ? meanColor() : colorOf(wordsAt(vTexCoord).g);
}
`;

export class PaintingLayer extends QuadLayer {
  static override layerName = "PaintingLayer";

  static of(props: QuadLayerProps): PaintingLayer {
    return new PaintingLayer({ ...props, ...QuadLayer.vivProps(props) });
  }

  override getShaders(): Shaders {
    const shaders = super.getShaders();
    return { ...shaders, fs: FRAGMENT_SHADER, modules: [...(shaders.modules ?? []), painting] };
  }

  protected override uniformsFor({ paint }: Pass) {
    const labels = paint.kind === "painting" ? paint.labels : undefined;
    return { painting: { isLabels: labels ? 1 : 0, outline: labels?.outline ?? 0, highlight: labels?.highlight ?? 0 } };
  }
}
