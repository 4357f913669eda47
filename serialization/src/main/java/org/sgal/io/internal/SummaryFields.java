package org.sgal.io.internal;

import java.util.List;

/** The schema's {@code Summary}, in a form that loads none of protobuf's classes. */
public record SummaryFields(
        String status, double initialChi2, double finalChi2, int iterations, List<String> warnings) {}
