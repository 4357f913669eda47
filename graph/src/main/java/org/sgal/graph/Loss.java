package org.sgal.graph;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A robust loss: a factor costs {@code ρ(s)} in place of its {@code s = eᵀΩe}. Every built-in loss has {@code ρ(s) ≈ s} near
 * zero. The scale k is in standard deviations, except for DCS, whose Φ is a value of s.
 */
public final class Loss {
    /** The families of losses. */
    public enum Kind {
        /** {@code s}. */
        NONE,
        /** {@code s} up to k², then {@code 2k√s − k²}. */
        HUBER,
        /** {@code k² ln(1 + s/k²)}. */
        CAUCHY,
        /** {@code k²/3 (1 − (1 − s/k²)³)} up to k², then constant. */
        TUKEY,
        /** {@code k² s / (k² + s)}. */
        GEMAN_MCCLURE,
        /** Dynamic covariance scaling: {@code s} up to Φ, then {@code Φ (3s − Φ) / (s + Φ)}. */
        DCS
    }

    /** Plain least squares. */
    public static final Loss NONE = new Loss(Kind.NONE, 1, null);

    private final Kind kind;
    private final double scale;
    private final @Nullable CustomLoss custom;

    private Loss(Kind kind, double scale, @Nullable CustomLoss custom) {
        this.custom = custom;
        this.kind = kind;
        this.scale = scale;
    }

    /** The loss of a family with a positive scale, which {@link Kind#NONE} ignores. */
    public static Loss of(Kind kind, double scale) {
        if (kind == Kind.NONE) {
            return NONE;
        }
        if (!(scale >= 1e-100 && scale <= 1e100)) {
            throw new IllegalArgumentException("the scale of a loss must be positive and finite, not " + scale);
        }
        return new Loss(kind, scale, null);
    }

    /**
     * A loss of your own. Solvers call its functions from several threads at once. A graph file cannot store it.
     *
     * @param name what messages call it
     * @param cost {@code ρ(s)}, with {@code ρ(0) = 0}
     * @param weight {@code ρ′(s)}, finite and not negative
     * @throws IllegalArgumentException if these conditions fail at sample values of s
     */
    public static Loss of(String name, DoubleUnaryOperator cost, DoubleUnaryOperator weight) {
        return new Loss(Kind.NONE, 1, CustomLoss.checked(name, cost, weight));
    }

    /** See {@link Kind#HUBER}. */
    public static Loss huber(double scale) {
        return of(Kind.HUBER, scale);
    }

    /** See {@link Kind#CAUCHY}. */
    public static Loss cauchy(double scale) {
        return of(Kind.CAUCHY, scale);
    }

    /** See {@link Kind#TUKEY}. */
    public static Loss tukey(double scale) {
        return of(Kind.TUKEY, scale);
    }

    /** See {@link Kind#GEMAN_MCCLURE}. */
    public static Loss gemanMcClure(double scale) {
        return of(Kind.GEMAN_MCCLURE, scale);
    }

    /** See {@link Kind#DCS}. */
    public static Loss dcs(double scale) {
        return of(Kind.DCS, scale);
    }

    /** Whether it is any loss but {@link #NONE}. */
    public boolean isRobust() {
        return kind != Kind.NONE || custom != null;
    }

    /** Whether it belongs to a {@link Kind}, and is not a user's own. */
    public boolean isBuiltIn() {
        return custom == null;
    }

    /**
     * The family.
     *
     * @throws IllegalStateException unless it {@link #isBuiltIn}
     */
    public Kind kind() {
        if (custom != null) {
            throw new IllegalStateException("the loss " + this + " is of no built-in kind; test isBuiltIn first");
        }
        return kind;
    }

    /** k, or Φ; 1 for a user's own loss. */
    public double scale() {
        return scale;
    }

    /** {@code ρ(s)}. */
    public double cost(double s) {
        double k2 = scale * scale;
        return switch (kind) {
            case NONE -> custom == null ? s : custom.costAt(s);
            case HUBER -> s <= k2 ? s : 2 * scale * Math.sqrt(s) - k2;
            case CAUCHY -> k2 * Math.log1p(s / k2);
            case TUKEY -> s >= k2 ? k2 / 3 : s * (1 - s / k2 * (1 - s / (3 * k2)));
            case GEMAN_MCCLURE -> k2 * s / (k2 + s);
            case DCS -> s <= scale ? s : scale * (3 * s - scale) / (s + scale);
        };
    }

    /** {@code ρ′(s)}: the factor's weight in iteratively reweighted least squares. */
    public double weight(double s) {
        double k2 = scale * scale;
        return switch (kind) {
            case NONE -> custom == null ? 1 : custom.weightAt(s);
            case HUBER -> s <= k2 ? 1 : scale / Math.sqrt(s);
            case CAUCHY -> k2 / (k2 + s);
            case TUKEY -> s >= k2 ? 0 : square(1 - s / k2);
            case GEMAN_MCCLURE -> square(k2 / (k2 + s));
            case DCS -> s <= scale ? 1 : square(2 * scale / (scale + s));
        };
    }

    private static double square(double x) {
        return x * x;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Loss loss
                && kind == loss.kind
                && scale == loss.scale
                && Objects.equals(custom, loss.custom);
    }

    @Override
    public int hashCode() {
        return 31 * kind.name().hashCode() + Double.hashCode(scale);
    }

    @Override
    public String toString() {
        return custom != null ? custom.name() : kind == Kind.NONE ? "NONE" : kind + ":" + scale;
    }
}
