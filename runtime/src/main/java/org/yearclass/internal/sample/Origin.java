package org.yearclass.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.model.Component;
import org.yearclass.internal.model.Estimated;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Parameters;

/**
 * What a run of chains was made from.
 *
 * @param inputs the hash of each file, by path
 * @param settings the scenario and the overrides
 * @param cells each estimated cell, with its bounds
 */
record Origin(
    Map<String, String> inputs, String settings, List<String> cells, List<String> components) {
  static Origin of(Problem problem, Model sampled) {
    Parameters parameters = sampled.parameters();
    Set<Integer> summed =
        parameters.sums().stream().flatMapToInt(Arrays::stream).boxed().collect(Collectors.toSet());
    List<Estimated> cells = parameters.estimated();
    return new Origin(
        problem.program().inputs().hashes(),
        String.join(
            "; ",
            Stream.concat(
                    Stream.of(problem.settings().scenario()),
                    problem.settings().overrideTexts().stream())
                .toList()),
        IntStream.range(0, cells.size())
            .mapToObj(
                i ->
                    cells.get(i).name()
                        + " "
                        + cells.get(i).bounds()
                        + (summed.contains(i) ? " summed" : ""))
            .toList(),
        sampled.components().stream().map(Component::name).toList());
  }

  /**
   * What differs from an earlier origin. Files are known by their contents, so folders may move.
   */
  List<String> changesSince(Origin saved) {
    List<String> changes = new ArrayList<>();
    List<String> before = List.copyOf(saved.inputs.values());
    int at = 0;
    for (Map.Entry<String, String> input : inputs.entrySet()) {
      boolean same =
          before.size() == inputs.size()
              ? before.get(at++).equals(input.getValue())
              : before.contains(input.getValue());
      if (!same) {
        changes.add(input.getKey());
      }
    }
    if (!settings.equals(saved.settings)) {
      changes.add("the scenario and overrides (they were: " + saved.settings + ")");
    }
    return changes;
  }
}
