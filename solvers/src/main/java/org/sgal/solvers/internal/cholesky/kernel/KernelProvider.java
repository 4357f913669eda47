package org.sgal.solvers.internal.cholesky.kernel;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.sgal.lie.internal.Fused;

/**
 * Chooses the dense kernel. Vector API code is hundreds of times slower than scalar code until the JIT has compiled it,
 * which takes most of a second. So a process starts on the scalar kernel. After enough flops, a background thread warms
 * up the vector kernel, which takes over once it is faster. Their results are bitwise equal, so this global state
 * affects only speed.
 */
public final class KernelProvider {
    private static final String MODULE = "jdk.incubator.vector";
    /** The flops that the scalar kernel does in about the time of the vector kernel's warm-up. */
    private static final long FLOPS_BEFORE_WARM_UP = 2_000_000_000L;

    private static final KernelProvider BEST = new KernelProvider();

    private final AtomicLong flopsSeen = new AtomicLong();
    private volatile DenseKernel current = PlainKernel.INSTANCE;
    private volatile @Nullable String fallbackReason;

    private KernelProvider() {
        if (!Fused.IS_AVAILABLE) {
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

    /** The vector kernel, warm or not. Throws IllegalStateException, with the remedy, if it is unavailable. */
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

    /** Counts upcoming flops towards the start of the warm-up. */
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
