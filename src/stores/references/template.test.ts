import { expect, test } from "vitest";
import { compile } from "./template.ts";

const NAMES = new Map([
  ["i", 7],
  ["j", 3],
  ["u", "host"],
  ["f", compile("{{ c }}.nc")],
  ["loop", compile("{{ loop() }}")],
]);
const render = (text) => compile(text)((name) => NAMES.get(name));

// What Jinja 3.1 gives.
test.each([
  ["{{i}}.{{ j }}", "7.3"],
  ["{{(i + 1) * 1000}}", "8000"],
  ["{{ 8 + i * 2 ** 3 - j }}", "61"],
  ["{{ i // 2 }}/{{ -i // 2 }}/{{ -i % 4 }}", "3/-4/1"],
  ["{{ 2 ** 3 ** 2 }}", "64"],
  ["{{ -2 ** 2 }}", "4"],
  ["{{ (i / 2) | int }}", "3"],
  ["{{ '%03d' % i }}", "007"],
  ['{{ "t%02d_z%d" | format(i, j) }}', "t07_z3"],
  ["{{ '{:04d}-{}'.format(-j, u) }}", "-003-host"],
  ["{{ u ~ '/' ~ i * 2 }}", "host/14"],
  ["{{ u + '/' + i|string }}", "host/7"],
  ["{{ '%02d_%s' % (i, u) }}", "07_host"],
  ["{{ '12' | int + 1 }}", "13"],
  ["{{- i -}}", "7"],
])("%s gives %s", (text, expected) => {
  expect(render(text)).toBe(expected);
});

test("a template is called with named arguments", () => {
  expect(render("http://{{ f(c=u ~ i) }}")).toBe("http://host7.nc");
});

test.each([
  ["{{ k }}", '"k" is not defined'],
  ["{{ constructor }}", '"constructor" is not defined'],
  ["{{ u.constructor('1') }}", '".constructor" is not supported'],
  ["{{ i if j else 0 }}", '"if" is not supported'],
  ["{% for a in b %}", '"{%" is not supported'],
  ["{{ (i + 1 }}", "ends too soon"],
  ["{{ i // 0 }}", "cannot be worked out"],
  ["{{ 9 ** 99 }}", "cannot be worked out"],
  ["{{ u * 1000 }}", "cannot be worked out"],
  ["{{ '%0999999999d' % i }}", "is not supported"],
  ["{{ loop() }}", "is not a template"],
  [`{{ ${"(".repeat(1000)} }}`, "limit of 500"],
])("%s is refused", (text, reason) => {
  expect(() => render(text)).toThrow(reason);
});
