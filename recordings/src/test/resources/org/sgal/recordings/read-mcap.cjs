// Reads an MCAP file through its indexes with Foxglove's libraries, and prints each topic's count and last message.
const bytes = require("fs").readFileSync(process.argv[2]);
let McapIndexedReader, MessageReader, parse;
try {
  ({ McapIndexedReader } = require("@mcap/core"));
  ({ MessageReader } = require("@foxglove/rosmsg2-serialization"));
  ({ parse } = require("@foxglove/rosmsg"));
} catch (missing) {
  console.log(missing.message);
  process.exit(77);
}

(async () => {
  const read = async (at, size) => new Uint8Array(bytes.subarray(Number(at), Number(at + size)));
  const file = await McapIndexedReader.Initialize({ readable: { size: async () => BigInt(bytes.length), read } });
  const topics = {};
  for (const { topic, schemaId } of file.channelsById.values()) {
    const definition = parse(Buffer.from(file.schemasById.get(schemaId).data).toString(), { ros2: true });
    const messages = [];
    for await (const message of file.readMessages({ topics: [topic], validateCrcs: true })) messages.push(message.data);
    topics[topic] = { count: messages.length, last: new MessageReader(definition).readMessage(messages.at(-1)) };
  }
  console.log(JSON.stringify(topics));
})();
