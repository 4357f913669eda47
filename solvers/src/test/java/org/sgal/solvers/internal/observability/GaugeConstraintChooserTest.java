package org.sgal.solvers.internal.observability;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sgal.graph.Components;
import org.sgal.graph.Symbol;
import org.sgal.graph.Values;
import org.sgal.lie.SGal3;
import org.sgal.solvers.internal.problem.Variables;

class GaugeConstraintChooserTest {
    @Test
    void aVectorThatDependsOnTheEarlierOnesGetsNoHold() {
        Variables point =
                new Variables(new Values().insert(Symbol.of('p', SGal3.GROUP).at(0), SGal3.IDENTITY, Components.POINT));
        List<GaugeConstraint> holds = GaugeConstraintChooser.within(point, point.givenState(), 0)
                .choose(List.of(new double[] {1, 0, 0}, new double[] {2, 0, 0}, new double[] {1, 1, 0}));
        assertEquals(
                List.of(List.of(1.0, 0.0, 0.0), List.of(0.0, 1.0, 0.0)),
                holds.stream().map(hold -> hold.direction.direction()).toList());
    }
}
