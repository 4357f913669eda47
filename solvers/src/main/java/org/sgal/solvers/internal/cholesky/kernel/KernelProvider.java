package org.sgal.solvers.internal.cholesky.kernel;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Picks the dense kernel. Vector API code is hundreds of times slower than plain code until the JIT has compiled it, and
 * that takes a good part of a second. So a process starts on the plain kernel; once it has met enough work, a background
 * thread exercises the vector kernel, which takes over when it has become the faster one. Both give the same bits, so
 * this state, like the JIT's own, shows in nothing but speed.
 */
public final class KernelProvider {
    private static final String MODULE = "jdk.incubator.vector";
    /** The plain kernel does this much in about the time that compiling the vector kernel takes. */
    private static final long FLOPS_BEFORE_WARM_UP = 2_000_000_000L;

    private static final KernelProvider BEST = new KernelProvider();

    private final AtomicLong flopsSeen = new AtomicLong();
    private volatile DenseKernel current = PlainKernel.INSTANCE;
    private volatile @Nullable String fallbackReason;

    private KernelProvider() {
        if (UnfusedKernel.isNeeded()) {
            current = new UnfusedKernel();
            fallbackReason = "this processor has no fused multiply-add";
        }
    }

    public static KernelProvider best() {
        return BEST;
    }

    public static DenseKernel plain() {
        return PlainKernel.INSTANCE;
    }

    /** The vector kernel, compiled or not. Throws IllegalStateException, with the remedy, if it is not to be had. */
    public static DenseKernel vector() {
        try {
            requireModule();
            Class<?> type = Class.forName(KernelProvider.class.getPackageName() + ".VectorTiles");
            return new VectorKernel(
                    type.asSubclass(Tiles.class).getDeclaredConstructor().newInstance());
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new IllegalStateException("the Vector API is off; start Java with --add-modules " + MODULE, e);
        }
    }

    private static void requireModule() throws ReflectiveOperationException {
        try {
            Class.forName(MODULE + ".VectorSpecies");
        } catch (ClassNotFoundException absent) {
            // --add-modules prints a warning and slows every start. The sgal command exports this loader to us instead;
            // in any other program the call is refused.
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
        }
    }

    /** Why the vector kernel will not take over, once that is known. */
    public Optional<String> fallbackReason() {
        return Optional.ofNullable(fallbackReason);
    }

    /** The fastest kernel at this moment. */
    public DenseKernel current() {
        return current;
    }

    /** Notes work that is about to be done. */
    public void expect(double flops) {
        if (fallbackReason != null || flopsSeen.get() >= FLOPS_BEFORE_WARM_UP) {
            return;
        }
        long added = (long) Math.min(flops, FLOPS_BEFORE_WARM_UP);
        long before = flopsSeen.getAndAdd(added);
        if (before < FLOPS_BEFORE_WARM_UP && before + added >= FLOPS_BEFORE_WARM_UP) {
            Thread thread = new Thread(this::warmUp, "sgal-kernel-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private void warmUp() {
        try {
            DenseKernel vector = vector();
            if (WarmUp.overtakes(vector, PlainKernel.INSTANCE)) {
                current = vector;
            } else {
                fallbackReason = "this JVM does not compile the Vector API to faster code than plain Java";
            }
        } catch (IllegalStateException e) {
            fallbackReason = e.getMessage();
        }
    }
}
