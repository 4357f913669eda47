package org.sgal.simulation;

import org.sgal.graph.FactorGraph;
import org.sgal.graph.Values;

/**
 * A graph with noisy measurements of known frames.
 *
 * @param graph the factors, whose noise models are those that the noise was drawn from
 * @param guess the start that a user would have: the chained odometry
 * @param truth the same variables at their true values
 */
public record SimulatedGraph(FactorGraph graph, Values guess, Values truth) {}
