package org.sgal.recordings.internal.container;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.sgal.recordings.internal.bytes.DamageException;

/** The index at the end of a file: its channels, their counts, and which chunks hold which of them. */
final class ChunkIndex {
    private final Map<Long, Long> counts = new HashMap<>();
    private final Set<Long> skippableChunks = new HashSet<>();
    private final Connections connections;

    ChunkIndex(Connections connections) {
        this.connections = connections;
    }

    void count(long id, long messages) throws DamageException {
        connections.get(id);
        counts.merge(id, messages, Long::sum);
    }

    void addChunk(long position, Collection<Long> ids) throws DamageException {
        for (long id : ids) {
            if (connections.get(id).isWanted()) return;
        }
        skippableChunks.add(position);
    }

    /** Adds the counts to the channels, once the whole index has been validated. */
    void commit() throws DamageException {
        for (var count : counts.entrySet()) connections.get(count.getKey()).count(count.getValue());
    }

    boolean maySkip(long chunkPosition) {
        return skippableChunks.contains(chunkPosition);
    }
}
