package org.sgal.graph;

import org.jspecify.annotations.Nullable;

/**
 * A robust loss: a factor costs {@code ρ(s)} in place of its {@code s = eᵀΩe}. Every loss has {@code ρ(s) ≈ s} near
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
    public static final Loss NONE = new Loss(Kind.NONE, 1);

    private final Kind kind;
    private final double scale;

    private Loss(Kind kind, double scale) {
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
        return new Loss(kind, scale);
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

    /** The family. */
    public Kind kind() {
        return kind;
    }

    /** k, or Φ. */
    public double scale() {
        return scale;
    }

    /** {@code ρ(s)}. */
    public double cost(double s) {
        double k2 = scale * scale;
        return switch (kind) {
            case NONE -> s;
            case HUBER -> s <= k2 ? s : 2 * scale * Math.sqrt(s) - k2;
            case CAUCHY -> k2 * Math.log1p(s / k2);
            case TUKEY -> s >= k2 ? k2 / 3 : s * (1 - s / k2 * (1 - s / (3 * k2)));
            case GEMAN_MCCLURE -> k2 * s / (k2 + s);
            case DCS -> s <= scale ? s : scale * (3 * s - scale) / (s + scale);
        };
    }

    /** {@code ρ′(s)}, from 0 to 1: the share of its information that the factor keeps. */
    public double weight(double s) {
        double k2 = scale * scale;
        return switch (kind) {
            case NONE -> 1;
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
        return other instanceof Loss loss && kind == loss.kind && scale == loss.scale;
    }

    @Override
    public int hashCode() {
        return 31 * kind.name().hashCode() + Double.hashCode(scale);
    }

    @Override
    public String toString() {
        return kind == Kind.NONE ? "NONE" : kind + ":" + scale;
    }
}
