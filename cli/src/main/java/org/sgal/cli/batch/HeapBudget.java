package org.sgal.cli.batch;

import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;

/** Lets only as many graphs be solved at once as the heap should hold. */
final class HeapBudget {
    /** Bytes of heap for each byte of a file, with room for the usual fill of its factor. */
    private static final long GROWTH = 40;

    private static final long GZIP_RATIO = 8;

    private final int megabytes;
    private final Semaphore free;

    HeapBudget(long heapBytes) {
        megabytes = (int) Math.min(Integer.MAX_VALUE, Math.max(1, heapBytes >> 20));
        free = new Semaphore(megabytes, true);
    }

    /** Runs the work once the share of the heap that this file is likely to need is free. */
    <T> T withRoomFor(Path file, Callable<T> work) throws Exception {
        boolean gzip = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        long need = file.toFile().length() * GROWTH * (gzip ? GZIP_RATIO : 1);
        return with((int) Math.min(megabytes, (need >> 20) + 1), work);
    }

    /** Runs the work while nothing else runs. */
    <T> T alone(Callable<T> work) throws Exception {
        return with(megabytes, work);
    }

    private <T> T with(int share, Callable<T> work) throws Exception {
        free.acquire(share);
        try {
            return work.call();
        } finally {
            free.release(share);
        }
    }
}
