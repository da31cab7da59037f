package org.yearclass.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yearclass.internal.cli.Outcome;

/** The examples against their expected.csv, which a separate implementation in TMB computed. */
class ExamplesTest {
  private static final Path CATCH_AT_AGE =
      Outcome.ROOT.resolve("models/examples/catch-at-age/catch-at-age.yc");

  @Test
  void peelsEqualFitsToFilesCutShort(@TempDir Path out) throws IOException {
    Outcome.of("retro", CATCH_AT_AGE, "--out", out).expect(0);
    Map<String, Double> found = new HashMap<>();
    Outcome.rows(out.resolve("retro.csv"))
        .forEach(row -> found.put(row.get("peel") + row.get("name"), Outcome.number(row, "value")));
    double rho = 0;
    for (Map<String, String> row :
        Outcome.rows(CATCH_AT_AGE.resolveSibling("expected-retrospective.csv"))) {
      assertThat(found.get(row.get("peel") + "objective"))
          .isCloseTo(Outcome.number(row, "objective"), within(1e-5));
      assertThat(found.get(row.get("peel") + "ssb[" + row.get("last_year") + "]"))
          .isCloseTo(Outcome.number(row, "ssb"), withinPercentage(1e-4));
      rho += (Outcome.number(row, "ssb") / Outcome.number(row, "full_fit_ssb") - 1) / 5;
    }
    assertThat(Outcome.column(out.resolve("rho.csv"), "rho").get("ssb"))
        .isCloseTo(rho, within(1e-6));
    assertThat(Outcome.rows(out.resolve("hindcast.csv")))
        .isNotEmpty()
        .allMatch(row -> row.get("series").equals("survey"));
  }

  @Test
  void quantileResidualsAreStandardNormalUnderTheTrueModel(@TempDir Path out) throws IOException {
    Outcome.of("simulate", CATCH_AT_AGE, "--at-start", "--runs", 8, "--out", out).expect(0);
    List<Double> all = new ArrayList<>();
    for (int run = 1; run <= 8; run++) {
      List<Object> words =
          new ArrayList<>(
              List.of(
                  "fit",
                  CATCH_AT_AGE,
                  "--data",
                  out.resolve("simulated/" + run),
                  "--seed",
                  run,
                  "--out",
                  out));
      Stream.of("log_R0", "q", "log_F", "a50", "spread", "deviation")
          .forEach(name -> words.addAll(List.of("--fix", name)));
      Outcome.of(words.toArray()).expect(0);
      all.addAll(Outcome.column(out.resolve("observations.csv"), "quantile").values());
    }
    double[] residuals = all.stream().mapToDouble(x -> x).filter(Double::isFinite).toArray();
    assertThat(residuals).hasSize(8 * (30 + 17 + 26 * 9));
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new NormalDistribution(), residuals))
        .isLessThan(1.63 / Math.sqrt(residuals.length));
  }

  @Test
  void theIntervalOfFinalBiomassCoversAboutAsOftenAsItClaims(@TempDir Path out) throws IOException {
    Outcome.of("simulate", CATCH_AT_AGE, "--refit", "--runs", 200, "--out", out).expect(0);
    // Three binomial standard errors either side of 95%.
    assertThat(Outcome.column(out.resolve("performance.csv"), "coverage").get("ssb[2024]"))
        .isCloseTo(0.95, within(0.046));
  }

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
