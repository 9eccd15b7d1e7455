import { useEffect, useState } from "react";
import { clamp, nth, range } from "../../model/numbers.ts";
import { count } from "../../model/text.ts";
import { formatBytes, formatNumber } from "../../model/units.ts";
import { trackOf } from "../../view/navigation/stepping.ts";
import { SIGHT, type State } from "../../view/state.ts";
import { DEFAULT_PLAYBACK } from "../../view/view.ts";
import { useFields, useSession } from "../context.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { Select } from "../controls/Select.tsx";
import { baseNameOf } from "../page/download.ts";
import { Form } from "./Form.tsx";
import { type Course, coursesOf, MOST_MOVIE_BYTES, type MovieFormat, makeMovie, movieBytesOf, RATES } from "./movie.ts";
import { RangeFields } from "./RangeFields.tsx";
import { type Job, save, type Work } from "./use-job.ts";
import { type Size, usePicture } from "./use-picture.tsx";
import { configFor } from "./video.ts";

const NAMES = { mp4: "MP4", webm: "WebM", gif: "GIF" };
const VIDEO_FORMATS = ["mp4", "webm"] as const;

/** A movie has no need of a dense screen's pixels, unless it is asked for. */
const SIZES: Size[] = [
  ["as on screen", 1],
  ["half", 0.5],
  ["2 times", 2],
  ["3 times", 3],
];

/** The formats that this browser can make at this size, once it has said. */
function useFormats(width: number, height: number, rate: number): MovieFormat[] | undefined {
  const [formats, setFormats] = useState<MovieFormat[]>();
  useEffect(() => {
    let isCurrent = true;
    void Promise.all(VIDEO_FORMATS.map((format) => configFor(format, [width, height], rate))).then(
      (configs) => isCurrent && setFormats([...VIDEO_FORMATS.filter((_, i) => configs[i]), "gif"]),
    );
    return () => {
      isCurrent = false;
    };
  }, [width, height, rate]);
  return formats;
}

function cautionsFor(formats: MovieFormat[] | undefined): string[] {
  if (typeof VideoEncoder === "undefined")
    return ["MP4 and WebM need a current browser, and a page on HTTPS or localhost. GIF works anywhere."];
  const lacking = VIDEO_FORMATS.filter((format) => formats && !formats.includes(format));
  return lacking.length > 0
    ? [`This browser cannot make ${lacking.map((format) => NAMES[format]).join(" or ")} of this size.`]
    : [];
}

function Settings({ job, courses, playback }: { job: Job; courses: Course[]; playback: State["view"]["playback"] }) {
  const session = useSession();
  const [courseName, setCourseName] = useState(playback?.axis);
  const [chosen, setChosen] = useState<readonly [number, number]>();
  const [rate, setRate] = useState(clamp((playback ?? DEFAULT_PLAYBACK).rate, RATES.least, RATES.most));
  const [wanted, setWanted] = useState<MovieFormat>("mp4");
  const course = courses.find(({ name }) => name === courseName) ?? nth(courses, 0);
  const [from, to] = chosen && chosen[1] <= course.length ? chosen : [0, course.length];
  const { stamp } = course.takeAt(trackOf(session.state, course.name)?.at ?? 0);
  const { shoot, preview, controls, describeReading } = usePicture({ sizes: SIZES, multiple: 2, stamp });
  const { size } = shoot.framing;
  const available = useFormats(...size, rate);
  const formats = available ?? [...VIDEO_FORMATS, "gif"];
  const format = formats.includes(wanted) ? wanted : nth(formats, 0);
  const [frames, bytes] = [to - from, movieBytesOf(format, size, to - from)];

  const toFile: Work = async (watch, allowsFailures) => {
    const takes = range(frames).map((i) => course.takeAt(from + i));
    const file = await makeMovie(session, { ...shoot, allowsFailures }, takes, { format, rate }, watch);
    return save({ file }, `${baseNameOf(session)}.${format}`, watch);
  };
  return (
    <Form
      job={job}
      summary={`${count(frames, "frame")}, ${formatNumber(frames / rate, 3)} s, up to about ${formatBytes(bytes)}. ${describeReading(frames)}`}
      cautions={cautionsFor(available)}
      refusal={
        bytes > MOST_MOVIE_BYTES
          ? `The limit of a movie is ${formatBytes(MOST_MOVIE_BYTES)}. Choose fewer frames, or a smaller size.`
          : undefined
      }
      actions={[["Save movie", toFile]]}
    >
      {preview}
      <div>
        <Select<MovieFormat>
          label="Format"
          value={format}
          options={formats.map((each) => [each, NAMES[each]] as const)}
          onChange={setWanted}
        />
        <Select
          label="Along"
          value={course.name}
          options={courses.map(({ name }) => [name, name] as const)}
          onChange={(name) => {
            setCourseName(name);
            setChosen(undefined);
          }}
        />
        <RangeFields name="Frames" size={course.length} range={[from, to]} onChange={setChosen} />
        <div className="setting">
          <span>Frames per second</span>
          <NumberInput
            label="Frames per second"
            text={formatNumber(rate)}
            onCommit={(next) => setRate(clamp(next, RATES.least, RATES.most))}
          />
        </div>
        {controls}
      </div>
    </Form>
  );
}

export function MovieForm({ job }: { job: Job }) {
  const sight = useFields(...SIGHT);
  const courses = coursesOf(sight);
  if (courses.length > 0) return <Settings job={job} courses={courses} playback={sight.view.playback} />;
  return (
    <p className="note">A movie runs along an axis with a slider, such as z or t. This view has none that can move.</p>
  );
}
