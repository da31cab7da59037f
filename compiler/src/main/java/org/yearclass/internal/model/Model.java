package org.yearclass.internal.model;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.yearclass.internal.graph.Graph;
import org.yearclass.internal.text.Diagnostic;

/**
 * A model compiled for one stage. Derivative passes add to its graph, so one thread at a time may
 * build on it.
 *
 * @param reads which of {@code phase}, {@code last_phase} and {@code sampling} the model read
 */
public record Model(
    String title,
    Graph graph,
    Parameters parameters,
    List<Phase> phases,
    int objective,
    List<Component> components,
    List<Quantity> reported,
    Forecast forecast,
    Set<String> reads,
    List<Diagnostic> warnings,
    Explainer explainer) {

  /** The parameters, then the report, then the forecast's. */
  public List<Quantity> quantities() {
    return Stream.of(parameters.declared(), reported, forecast.reported())
        .flatMap(List::stream)
        .toList();
  }

  public Phase lastPhase() {
    return phases.get(phases.size() - 1);
  }

  /** Whether the objective may differ from one phase to the next. */
  public boolean readsPhase() {
    return reads.contains("phase") || reads.contains("last_phase");
  }
}
