// Writes the test drive as ROS 2 recordings into the current folder, with Foxglove's libraries and the sqlite3, zstd
// and lz4 commands. Drive.java has its values.
const fs = require("fs");
const { execFileSync } = require("child_process");
let McapWriter, MessageWriter, definitions;
try {
  ({ McapWriter } = require("@mcap/core"));
  ({ MessageWriter } = require("@foxglove/rosmsg2-serialization"));
  definitions = require("@foxglove/rosmsg-msgs-common").ros2humble;
} catch (missing) {
  console.log(missing.message);
  process.exit(77);
}

const run = (program, flags, input) => execFileSync(program, flags, { input });
const zstd = (bytes) => run("zstd", ["-q", "--long=25"], bytes);
const cdr = (type, value) => new MessageWriter([definitions[type], ...Object.values(definitions)]).writeMessage(value);
const header = (i, frame_id) => ({ stamp: { sec: 1700000000, nanosec: 123456789 + 10000000 * i }, frame_id });
const position = (i) => ({ x: 0.1 * i, y: 2, z: 3 });
const rotation = (i) => ({ x: 0, y: 0, z: Math.sin(0.01 * i), w: Math.cos(0.01 * i) });
const link = (parent, child_frame_id, i, step) => ({
  transforms: [{ header: header(i, parent), child_frame_id, transform: { translation: position(step), rotation: rotation(step) } }],
});
const imu = (i, frame) => ({
  header: header(i, frame),
  angular_velocity: { x: 0.01 * i, y: 0.2, z: 0.3 },
  linear_acceleration: { x: 0.4, y: 0.5, z: 9.8 },
});
const message = (topic, type, i, value, change = (bytes) => bytes) => ({
  topic,
  type: type.replace("/", "/msg/"),
  time: 1700000000128456789n + 10000000n * BigInt(i),
  data: change(Buffer.from(cdr(type, value))),
});

function drive(imageBytes) {
  const messages = [message("/tf_static", "tf2_msgs/TFMessage", 0, link("base", "cam.left", -5, 7))];
  for (let i = 0; i < 60; i++) {
    const pose = { pose: { position: position(i), orientation: rotation(i) } };
    messages.push(message("/imu", "sensor_msgs/Imu", i, imu(i, "imu")));
    messages.push(message("/odom", "nav_msgs/Odometry", i, { header: header(i, "odom"), child_frame_id: "base", pose }));
    messages.push(message("/tf", "tf2_msgs/TFMessage", i, link("odom", "base", i, i)));
    const data = Uint8Array.from({ length: i % 10 ? 0 : imageBytes }, (_, k) => k % 251);
    if (data.length) messages.push(message("/image", "sensor_msgs/Image", i, { data }));
  }
  return messages;
}

function oddities() {
  const pose = { header: header(0, "map"), pose: { position: position(0), orientation: rotation(0) } };
  const fix = { header: header(0, "gps"), latitude: 48, longitude: 11, altitude: 500 };
  const bigEndian = (bytes) => {
    bytes[1] = 0;
    bytes.subarray(4, 16).swap32();
    bytes.subarray(20).swap64();
    return bytes;
  };
  return [
    // Each length of the name moves the numbers or their padding.
    ...Array.from({ length: 13 }, (_, i) => message("/aligned", "sensor_msgs/Imu", i, imu(i, "x".repeat(i)))),
    message("/big_endian", "geometry_msgs/PoseStamped", 0, pose, bigEndian),
    message("/xcdr2", "geometry_msgs/PoseStamped", 0, pose, (bytes) => bytes.fill(7, 1, 2)),
    message("/short", "geometry_msgs/PoseStamped", 0, pose, (bytes) => bytes.subarray(0, 40)),
    message("/padded", "sensor_msgs/NavSatFix", 0, fix, (bytes) => Buffer.concat([bytes, Buffer.alloc(3)])),
  ];
}

// PX4's types have no header. `fields` lists "type name" or "type name length", and `unread` stands for the last ones.
function px4(topic, type, fields, value) {
  const parse = ([type, name, length]) => ({ type, name, isArray: !!length, arrayLength: length && Number(length) });
  const writer = new MessageWriter([{ definitions: fields.split(", ").map((field) => parse(field.split(" "))) }]);
  return Array.from({ length: 60 }, (_, i) => {
    const timestamp = 1700000000000000n + 10000n * BigInt(i);
    const data = Buffer.from(writer.writeMessage({ timestamp, timestamp_sample: timestamp - 300n, ...value(i) }));
    return { topic: `/drone/fmu/out/${topic}`, type: `px4_msgs/msg/${type}`, time: 1000n * timestamp + 5000000n, data };
  });
}

function px4Flight() {
  const times = "uint64 timestamp, uint64 timestamp_sample";
  const q = (i) => [Math.cos(0.01 * i), 0, 0, Math.sin(0.01 * i)];
  const fix = "float32 speed, float32 course, uint8 fix_type, float32 eph, float32 epv, float32 unread 21";
  return [
    px4("sensor_combined", "SensorCombined",
      "uint64 timestamp, float32 gyro 3, uint32 gyro_dt, int32 relative, float32 accel 3, uint32 accel_dt, uint8 flags 4",
      (i) => ({ gyro: [i / 64, 0, 0], gyro_dt: 4000, accel: [0, 0, -9.75], accel_dt: 4000, flags: [i == 7 ? 4 : 0, 0, 1, 1] })),
    px4("vehicle_attitude", "VehicleAttitude", `${times}, float32 q 4, float32 delta 4, uint8 resets`, (i) => ({ q: q(i) })),
    px4("vehicle_local_position_v1", "VehicleLocalPosition",
      `${times}, bool valid 4, float32 x, float32 y, float32 z, float32 unread 44`,
      (i) => ({ valid: [i > 0, true, false, false], ...position(i) })),
    px4("vehicle_odometry", "VehicleOdometry",
      `${times}, uint8 frame, float32 position 3, float32 q 4, uint8 velocity_frame, float32 rest 15, uint8 resets, int8 quality`,
      (i) => ({ frame: 1, position: [0.1 * i, 2, 3], q: q(i) })),
    px4("gps_1_14", "SensorGps", `${times}, uint32 id, int32 place 4, ${fix}`,
      (i) => ({ place: [480000000 + i, 110000000, 450000, 500000], fix_type: 3, eph: 2, epv: 3 })),
    px4("gps_1_15", "SensorGps", `${times}, uint32 id, float64 place 4, ${fix}`,
      (i) => ({ place: [48 + 1e-6 * i, 11, 450, 500], fix_type: 3, eph: 2, epv: 3 })),
  ].flat();
}

async function mcap(name, messages, options = {}) {
  const pieces = [];
  let position = 0n;
  const write = async (bytes) => void (pieces.push(Buffer.from(bytes)), (position += BigInt(bytes.length)));
  const writer = new McapWriter({ writable: { write, position: () => position }, chunkSize: 12000, ...options });
  await writer.start({ profile: "ros2", library: "test" });
  const ids = {};
  for (const { topic, type, time, data } of messages) {
    if (!(topic in ids)) {
      const schemaId = await writer.registerSchema({ name: type, encoding: "ros2msg", data: new Uint8Array() });
      ids[topic] = await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() });
    }
    await writer.addMessage({ channelId: ids[topic], sequence: 0, logTime: time, publishTime: time, data });
  }
  if (options.attachment) {
    await writer.addAttachment({ name: "notes", mediaType: "text/plain", logTime: 1n, createTime: 1n, data: options.attachment });
  }
  await writer.end();
  fs.writeFileSync(name, Buffer.concat(pieces));
}

function db3(name, messages, before = "", after = "") {
  const types = new Map(messages.map(({ topic, type }) => [topic, type]));
  const id = (topic) => [...types.keys()].indexOf(topic) + 1;
  run("sqlite3", [name], [
    `PRAGMA synchronous = OFF; ${before} BEGIN;`,
    "CREATE TABLE topics(id INTEGER PRIMARY KEY, serialization_format TEXT, name TEXT, type TEXT);",
    "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);",
    ...[...types].map(([topic, type]) => `INSERT INTO topics VALUES(${id(topic)}, 'cdr', '${topic}', '${type}');`),
    ...messages.map((m) => `INSERT INTO messages VALUES(NULL, ${id(m.topic)}, ${m.time}, x'${m.data.toString("hex")}');`),
    "COMMIT;",
    after,
  ].join("\n"));
}

function folder(name, parts) {
  fs.mkdirSync(name);
  const paths = parts.map((part) => `    - ${name}/${part}\n`).join("");
  fs.writeFileSync(`${name}/metadata.yaml`, `rosbag2_bagfile_information:\n  relative_file_paths:\n${paths}`);
}

(async () => {
  const small = drive(2000);
  const packed = (compression, pack) => ({ compressChunk: (bytes) => ({ compression, compressedData: pack(bytes) }) });
  await mcap("plain.mcap", small);
  await mcap("zstd.mcap", small, packed("zstd", zstd));
  await mcap("linked-lz4.mcap", drive(150000), { chunkSize: 400000, ...packed("lz4", (b) => run("lz4", ["-BD", "-B4", "-c"], b)) });
  await mcap("summed-lz4.mcap", small, packed("lz4", (b) => run("lz4", ["-BX", "--content-size", "-c"], b)));
  await mcap("unchunked.mcap", small, { useChunks: false });
  const unindexed = { useStatistics: false, useChunkIndex: false, repeatSchemas: false, repeatChannels: false };
  await mcap("unindexed.mcap", small, unindexed);
  await mcap("counts-only.mcap", small, { repeatSchemas: false, useMessageIndex: false });
  await mcap("attached.mcap", small, { attachment: Buffer.from("attached text") });
  await mcap("oddities.mcap", oddities());
  db3("plain.db3", small);
  db3("px4.db3", px4Flight());
  db3("deep.db3", small, "PRAGMA page_size = 512;");
  db3("black-image.db3", [...small, { ...small[4], data: Buffer.alloc(20000) }]);
  fs.mkdirSync("killed");
  db3("live.db3", small, "PRAGMA journal_mode = WAL;", ".system cp live.db3 live.db3-wal killed");
  folder("split", ["b.db3.zstd", "a.mcap.zstd"]);
  db3("first.db3", small.slice(0, 90));
  await mcap("second.mcap", small.slice(90));
  fs.writeFileSync("split/b.db3.zstd", zstd(fs.readFileSync("first.db3")));
  fs.writeFileSync("split/a.mcap.zstd", zstd(fs.readFileSync("second.mcap")));
  fs.writeFileSync("blocks.mcap.zstd", run("zstd", ["-q", "--zstd=wlog=11"], fs.readFileSync("unchunked.mcap")));
  // One run of zstd packs all the messages.
  const files = small.map((m, k) => (fs.writeFileSync(`m${k}`, m.data), `m${k}`));
  run("zstd", ["-q", ...files]);
  folder("per-message", ["m_0.db3"]);
  db3("per-message/m_0.db3", small.map((m, k) => ({ ...m, data: fs.readFileSync(`m${k}.zst`) })));
})();
