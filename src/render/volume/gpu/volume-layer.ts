import type { Layer } from "@deck.gl/core";
import { XR3DLayer } from "@hms-dbmi/viv";
import type { RenderPass } from "@luma.gl/core";
import type { Model } from "@luma.gl/engine";
import type { ShaderModule } from "@luma.gl/shadertools";
import { toRgb } from "../../../model/color.ts";
import { COLORMAPS } from "../../../model/colormaps.ts";
import { clamp, nth, range } from "../../../model/numbers.ts";
import { columnOf, SIDES, type Triple, triple } from "../../../model/space.ts";
import { isVoxels } from "../../../model/volume.ts";
import { PARAMETERS } from "../../gpu/quad-layer.ts";
import type { Cast, Course, ShownChannel } from "../frame.ts";
import { RENDERINGS } from "./renderings.ts";
import type { VolumeTextures } from "./volume-textures.ts";

/** Viv's limit on the channels of one pass. */
const CHANNELS_PER_PASS = 10;

const FLOAT32_LIMIT = 1e38;

/** In CSS pixels, as on a plane. */
const OUTLINE_PX = 1.5;

/** The voxels of labels hold their own colours. */
const UNUSED_SHADING = { color: "#000000", colormap: null, invert: false, gamma: 1, window: [0, 1] } as const;

const box = {
  name: "box",
  uniformTypes: {
    near: "vec3<f32>",
    far: "vec3<f32>",
    ray: "vec3<f32>",
    corner: "vec2<f32>",
    edge0: "vec2<f32>",
    edge1: "vec2<f32>",
    edge2: "vec2<f32>",
  },
  vs: `layout(std140) uniform boxUniforms {
  vec3 near;
  vec3 far;
  vec3 ray;
  vec2 corner;
  vec2 edge0;
  vec2 edge1;
  vec2 edge2;
} box;
`,
} as const satisfies ShaderModule;

/** Viv's rays spread from one eye. These are parallel, each from an eye of its own outside the volume. */
const VERTEX_SHADER = `#version 300 es
in vec3 positions;
out vec3 vray_dir;
out vec3 transformed_eye;

void main() {
  gl_Position = vec4(box.corner + mat3x2(box.edge0, box.edge1, box.edge2) * positions, 0., 1.);
  vray_dir = box.ray;
  transformed_eye = mix(box.near, box.far, positions) - 2. * box.ray;
}
`;

/** The faces of a box that are turned one way cover its outline once, even in a mirror. */
const CULLED = { ...PARAMETERS, cullMode: "back" } as const;

/** Viv's own clipping plane, set so that it cuts nothing. */
const NO_PLANE = { normal0: [0, 0, 0], distance0: 1 };

/** Viv requires these, but reads them only for textures that it has uploaded itself. */
const UNREAD = { channelsVisible: [], contrastLimits: [], selections: [], dtype: "Float32" as const };

interface Props extends Readonly<typeof UNREAD> {
  cast: Cast;
  channels: ShownChannel[];
  curved: boolean;
}

type Shaders = ShaderModule & { modules?: { name: string }[] };

/** The normal of the planes of voxels that a ray crosses fastest, as long as the number of them that are sampled. */
function planesOf({ ray, size }: Course, stride: number): Triple {
  const speed = triple((side) => Math.abs(ray[side]) * size[side]);
  const fastest = SIDES.find((side) => speed[side] === Math.max(...speed));
  return triple((side) => (side === fastest ? (Math.sign(ray[side]) * size[side]) / stride : 0));
}

/** Viv declares its layer as `any`. */
const VivLayer: new (props: Props) => Layer<Props> & { initializeState(): void } = XR3DLayer;

/** Viv's XR3DLayer, with textures that outlast it and a picture that may be cast a part at a time. */
export class VolumeLayer extends VivLayer {
  static layerName = "VolumeLayer";

  /** One for each pass. Its id names its program, so deck.gl keeps that for as long as it serves. */
  static allFor(cast: Cast, position: number): VolumeLayer[] {
    const all = "tile" in cast ? [{ tile: cast.tile, shading: UNUSED_SHADING }] : cast.channels;
    return range(Math.ceil(all.length / CHANNELS_PER_PASS)).map((pass) => {
      const channels = all.slice(pass * CHANNELS_PER_PASS, (pass + 1) * CHANNELS_PER_PASS);
      const curved = channels.some(({ shading }) => shading.colormap !== null || shading.gamma !== 1);
      const id = `volume-${cast.rendering}-${channels.length}-${curved}-${position}-${pass}`;
      const props = { ...UNREAD, id, cast, channels, curved, extensions: RENDERINGS[cast.rendering] };
      return new VolumeLayer(props);
    });
  }

  getNumChannels(): number {
    return this.props.channels.length;
  }

  override getShaders(): Shaders {
    const shaders: Shaders = super.getShaders({});
    return {
      ...shaders,
      vs: VERTEX_SHADER,
      fs: shaders.fs?.replace("flat in vec3 transformed_eye", "in vec3 transformed_eye"),
      modules: [box, ...(shaders.modules ?? []).filter(({ name }) => name !== "vertex")],
      defines: Object.assign({ CURVED: Number(this.props.curved) }, shaders.defines),
    };
  }

  /** Samples every `stride`th plane of voxels, for a picture that is to be enlarged by `enlargement`. */
  cast(renderPass: RenderPass, textures: VolumeTextures, stride: number, enlargement: number): void {
    const { cast, channels, curved } = this.props;
    const model: Model | undefined = this.getModels()[0];
    if (!model) return;
    const { opacity, corners, fromScreen, size } = cast;
    const { absorption = 0, smooth = false } = "tile" in cast ? {} : cast;
    const [right, down, deep] = triple((side) =>
      columnOf(fromScreen, side).map((part) => part * OUTLINE_PX * enlargement),
    );
    const voxel = size.map((count) => 1 / count);
    const casting: Record<string, unknown> = {
      planes: planesOf(cast, stride),
      right,
      down,
      deep,
      voxel,
      absorption,
      opacity,
    };
    if (curved) casting.colormaps = textures.colormaps;
    const channelIntensity3D: Record<string, unknown> = {};
    for (const [i, { tile, shading }] of channels.entries()) {
      const texture = textures.of(tile, smooth);
      if (!texture || !isVoxels(tile.raster)) return;
      const [{ base, gain }, { color, colormap, gamma, invert, window }] = [tile.raster, shading];
      const limits = [(window[0] - base) / gain, gain / (window[1] - window[0])];
      channelIntensity3D[`contrastLimits${i}`] = limits.map((limit) => clamp(limit, -FLOAT32_LIMIT, FLOAT32_LIMIT));
      casting[`tint${i}`] = [...toRgb(color).map((part) => part / 255), gamma];
      casting[`style${i}`] = [Number(invert), colormap ? COLORMAPS.indexOf(colormap) : -1];
      model.setBindings({ [`volume${i}`]: texture });
    }
    const { from, to } = cast.box;
    const corner = nth(corners, 0);
    const [edge0, edge1, edge2] = triple((side) => nth(corners, 1 << side).map((at, i) => at - nth(corner, i)));
    const [xSlice, ySlice, zSlice] = triple((side) => [from[side], to[side]]);
    // Viv divides by each part of the ray.
    const ray = cast.ray.map((part) => (Math.abs(part) < 1e-12 ? 1e-12 : part));
    model.shaderInputs.setProps({
      casting,
      channelIntensity3D,
      fragmentUniforms3D: { xSlice, ySlice, zSlice, ...NO_PLANE },
      box: { near: from, far: to, ray, corner, edge0, edge1, edge2 },
    });
    model.setParameters(CULLED);
    model.draw(renderPass);
  }
}
