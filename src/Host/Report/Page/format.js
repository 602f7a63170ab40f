// Figures as text, and the units that charts draw them in.
"use strict";

const MiB = 2 ** 20;

function number(value) {
  if (value == null) return "-";
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en-US", digits);
}

const percent = share => (share == null ? "-" : `${(share * 100).toFixed(1)}%`);

// Each unit is [size, name], from the largest down.
const TIME_UNITS = [[1e6, "s"], [1e3, "ms"], [1, "µs"]];
const BYTE_UNITS = [[2 ** 40, "TiB"], [2 ** 30, "GiB"], [MiB, "MiB"], [1024, "KiB"], [1, "B"]];

const unitFor = (value, units) => units.find(([size]) => value >= size) ?? units.at(-1);

function scaled(value, units) {
  const [size, name] = unitFor(value, units);
  return value == null ? "-" : `${number(value / size)} ${name}`;
}

const duration = microseconds => scaled(microseconds, TIME_UNITS);
const bytes = count => scaled(count, BYTE_UNITS);
const sum = values => values.reduce((total, value) => total + value, 0);
const largest = values => values.reduce((most, value) => Math.max(most, value ?? 0), 0);
const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

/** The unit of a time axis that ends at endNs, as [nanoseconds, name]. */
function clockFor(endNs) {
  const [size, name] = unitFor(endNs / 3000, TIME_UNITS);
  return [size * 1000, name];
}

const FIGURE_TITLES = {
  "host.iops": "Throughput",
  "host.bytes_per_second": "Bandwidth",
  "host.elapsed_seconds": "Simulated time",
  "latency.all.mean_us": "Mean latency",
  "latency.all.p99_us": "p99 latency",
  "latency.read.mean_us": "Mean read latency",
  "flash.erases": "Blocks erased",
  "flash.gc_copies": "GC copies",
  "flash.write_amplification": "Write amplification",
  "buffer.hit_ratio": "Buffer hit ratio",
  "channel_time.host": "Host time",
  "channel_time.gc": "GC time",
  "channel_time.idle": "Idle time",
};

/** A figure's title, and its unit as [size, name]. The end of its key tells what it measures. */
function describeFigure(key, most) {
  const words = key.replace(/_(us|seconds|joules)$/, "").replace("p999", "p99.9").replace(/[._]/g, " ").replace(/\bgc\b/, "GC");
  const [, unit] = [
    [/bytes_per_second$/, [MiB, "MiB/s"]],
    [/iops$/, [1, "IOPS"]],
    [/_us$/, unitFor(most, TIME_UNITS)],
    [/_seconds$/, [1, "s"]],
    [/_bytes$/, unitFor(most, BYTE_UNITS)],
    [/joules/, [1, "J"]],
    [/^(channel|lane)_time\.|(ratio|efficiency|over_provisioning)$/, [0.01, "%"]],
    [/^/, [1, ""]],
  ].find(([pattern]) => pattern.test(key));
  return { title: FIGURE_TITLES[key] ?? capitalised(words), unit };
}

/** The figures that head a run and a comparison, each with its title and its format. */
const HEADLINES = [
  ["host.iops", "IOPS", number],
  ["host.bytes_per_second", "Bandwidth", rate => (rate == null ? "-" : `${bytes(rate)}/s`)],
  ["latency.all.mean_us", "Mean latency", duration],
  ["latency.all.p99_us", "p99 latency", duration],
  ["flash.write_amplification", "Write amplification", number],
  ["channel_time.idle", "Idle time", percent],
];
