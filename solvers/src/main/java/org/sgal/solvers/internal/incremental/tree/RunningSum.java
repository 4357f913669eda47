package org.sgal.solvers.internal.incremental.tree;

/** A sum from which terms are taken out again. It stays exact, so a huge term leaves no rounding error behind. */
public final class RunningSum {
    /** Terms are rounded to a multiple of 2⁻³⁰ and limited to 2⁶⁰, and the sum is kept in three words of 30 bits. */
    private static final double WORD = 0x1p30;

    private long high, middle, low;

    /** Adds a term. Adding its negative takes it out. NaN counts as 0. */
    public void add(double term) {
        double rest = Double.isNaN(term) ? 0 : Math.clamp(term, -WORD * WORD, WORD * WORD);
        long upper = (long) (rest / WORD);
        rest -= (double) upper * WORD;
        high += upper;
        middle += (long) rest;
        low += (long) ((rest - (double) (long) rest) * WORD);
    }

    public double value() {
        return (double) high * WORD + (double) middle + (double) low / WORD;
    }
}
