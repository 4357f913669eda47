package org.sgal.recordings.internal.container;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import org.sgal.io.SensorLog;
import org.sgal.recordings.internal.ros.CdrMessages;

/** Writes logs into an MCAP file in the order of their stamps, as a recorder would. */
public final class LogRecorder {
    private static final class Cursor {
        final SensorLog log;
        final int channel;
        final String frame;
        int next;

        Cursor(SensorLog log, int channel, String frame) {
            this.log = log;
            this.channel = channel;
            this.frame = frame;
        }

        long stamp() {
            return log.stampNanos(next);
        }
    }

    private LogRecorder() {}

    public static void write(Map<String, SensorLog> topics, String writer, OutputStream out) throws IOException {
        var mcap = new McapWriter(out, writer, false);
        var waiting =
                new PriorityQueue<>(Comparator.comparingLong(Cursor::stamp).thenComparingInt(cursor -> cursor.channel));
        for (var topic : new TreeMap<>(topics).entrySet()) {
            SensorLog log = topic.getValue();
            int channel = mcap.addChannel(topic.getKey(), CdrMessages.type(log), CdrMessages.definition(log));
            if (log.size() > 0)
                waiting.add(new Cursor(log, channel, topic.getKey().replaceFirst("^/", "")));
        }
        while (!waiting.isEmpty()) {
            Cursor cursor = waiting.remove();
            mcap.addMessage(cursor.channel, cursor.stamp(), CdrMessages.message(cursor.log, cursor.next, cursor.frame));
            if (++cursor.next < cursor.log.size()) waiting.add(cursor);
        }
        mcap.finish();
    }
}
