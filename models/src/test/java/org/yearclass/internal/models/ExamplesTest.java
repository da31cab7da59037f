package org.yearclass.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yearclass.internal.cli.Outcome;

/** The examples against their expected.csv, which a separate implementation in TMB computed. */
class ExamplesTest {
  @ParameterizedTest
  @CsvSource({
    "production,base",
    "production,slow",
    "catch-at-age,base",
    "catch-at-age,high_M",
    "catch-at-age,light_ages"
  })
  void matchesTheIndependentFit(String name, String scenario, @TempDir Path out)
      throws IOException {
    Path folder = Outcome.ROOT.resolve("models/examples/" + name);
    Outcome outcome =
        Outcome.of("fit", folder.resolve(name + ".yc"), "--scenario", scenario, "--out", out);
    assertThat(outcome.expect(0).err()).doesNotContain("warning");
    var json = Outcome.json(out.resolve("fit.json"));
    Map<String, Double> values = Outcome.column(out.resolve("estimates.csv"), "value");
    Map<String, Double> errors = Outcome.column(out.resolve("estimates.csv"), "sd");
    Set<String> seen = new HashSet<>();
    for (Map<String, String> row : Outcome.rows(folder.resolve("expected.csv"))) {
      String cell = row.get("name");
      double value = Outcome.number(row, "value");
      if (!row.get("scenario").equals(scenario)) {
        continue;
      } else if (cell.startsWith("objective")) {
        assertThat(json.at("/" + cell.replace("objective.", "components/")).asDouble())
            .as(cell)
            .isCloseTo(value, within(1e-5));
      } else {
        double sd = Outcome.number(row, "sd");
        assertThat(values.get(cell)).as(cell).isCloseTo(value, within(1e-4 * sd));
        assertThat(errors.get(cell)).as(cell).isCloseTo(sd, withinPercentage(0.1));
        seen.add(cell);
      }
    }
    assertThat(seen).isEqualTo(values.keySet());
  }
}
