package org.sgal.io.internal.g2o;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.sgal.io.FileCode;
import org.sgal.io.InputException;
import org.sgal.io.internal.Warnings;
import org.sgal.io.internal.text.Row;
import org.sgal.lie.SGal3;

/** A file's sensor offsets. As in g2o, those in 2D and those in 3D share their ids. */
final class Offsets {
    private record Offset(SGal3 pose, long line) {}

    private final String file;
    private final Map<Long, Offset> byId = new HashMap<>();
    private final Set<Long> kept = new HashSet<>();

    Offsets(String file) {
        this.file = file;
    }

    int size() {
        return byId.size();
    }

    void define(long id, SGal3 pose, Row row) throws InputException {
        Offset earlier = byId.putIfAbsent(id, new Offset(pose, row.line()));
        if (earlier != null && !Vertices.sameNumbers(earlier.pose, pose)) {
            throw row.error(
                    "offset " + Long.toUnsignedString(id) + " is defined on line " + earlier.line
                            + " and again, differently, on line " + row.line(),
                    "remove one of them, or give it another id");
        }
    }

    /** Notes that a factor holds this offset as its sensor, so that it will be written again. */
    void keep(long id) {
        kept.add(id);
    }

    /** Call when all factors are made. The identity says nothing, so it is no loss. */
    void warnOfLost(Warnings warnings) {
        byId.entrySet().stream()
                .filter(entry -> !kept.contains(entry.getKey()))
                .map(Map.Entry::getValue)
                .filter(offset -> !Vertices.sameNumbers(offset.pose, SGal3.IDENTITY))
                .mapToLong(Offset::line)
                .sorted()
                .forEach(
                        line -> warnings.tally(
                                FileCode.UNUSED_DATA_SKIPPED,
                                "line " + line,
                                "a sensor offset's own line was left out; any edges that use it have the same cost without it"));
    }

    SGal3 get(long id, Edge user) throws InputException {
        Offset offset = byId.get(id);
        Tag tag = user.tag.offsetTag();
        if (offset != null && tag.format.holds(offset.pose)) return offset.pose;
        String name = Long.toUnsignedString(id);
        if (offset != null) {
            throw InputException.atLine(
                    file,
                    user.line,
                    "the edge needs a 2D offset, but line " + offset.line + " defines offset " + name + " in 3D",
                    "name an offset that a " + tag.text + " defines");
        }
        throw InputException.atLine(
                file,
                user.line,
                "no line defines the sensor offset " + name,
                "for a sensor at the body's origin, add '" + tag.text + " " + name
                        + (tag == Tag.PARAMS_SE2OFFSET ? " 0 0 0'" : " 0 0 0 0 0 0 1'"));
    }
}
