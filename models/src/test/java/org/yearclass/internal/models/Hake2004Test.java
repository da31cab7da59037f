package org.yearclass.internal.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yearclass.internal.cli.Outcome;
import org.yearclass.internal.compiler.Program;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.fit.Fit;
import org.yearclass.internal.model.Model;

/**
 * Hake 2004 against its paper and, where the reference pack is present, an independent fit in TMB.
 */
class Hake2004Test {
  private static final Path MODEL = Outcome.ROOT.resolve("models/hake-2004/hake.yc");
  private static final Path ORACLE = Outcome.ROOT.resolve("../shared/assessments/hake-2004/oracle");

  @TempDir Path out;

  private static List<Map<String, String>> oracle(String file, String key, String run)
      throws IOException {
    assumeTrue(Files.isDirectory(ORACLE), "needs the reference pack in ../shared");
    return Outcome.rows(ORACLE.resolve(file)).stream()
        .filter(row -> row.get(key).equals(run))
        .toList();
  }

  private static void close(
      Map<String, Double> ours,
      String name,
      Map<String, String> row,
      String column,
      double percent) {
    double theirs = Outcome.number(row, column);
    assertThat(ours.get(name))
        .as(name)
        .isCloseTo(theirs, within(percent / 100 * Math.abs(theirs) + 1e-7));
  }

  private static String cell(Map<String, String> row) {
    String name = row.get("parameter");
    String fleet = row.get("fleet");
    String year = row.get("year");
    if (name.matches("(log_slope|inflection)_(up|down)")) {
      return "curve[" + fleet + "," + name + "]";
    } else if (name.matches(".*(up|down)_dev")) {
      return fleet + "_dev[" + name.replace("_dev", "") + "," + year + "]";
    }
    String index =
        name.equals("selectivity_override") ? year : (fleet + "," + year).replaceAll("^,|,$", "");
    return index.isEmpty() ? name : name + "[" + index + "]";
  }

  @ParameterizedTest
  @CsvSource({"q1,556.27", "q06,511.06"})
  void reproducesThePaper(String run, double objective) throws IOException {
    Outcome.of("verify", MODEL, "--scenario", run, "--out", out).expect(0);
    assertThat(Outcome.json(out.resolve("fit.json")).get("objective").asDouble())
        .isCloseTo(objective, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"q1", "q06"})
  void matchesTheIndependentFit(String run) throws IOException {
    Model model = Program.load(MODEL).lower(Settings.NONE.inScenario(run));
    Map<String, Double> atStart = new HashMap<>();
    Fit.components(model, model.parameters().start())
        .forEach((name, value) -> atStart.put(name, -value));
    atStart.put("total", atStart.values().stream().mapToDouble(v -> v).sum());
    oracle("likelihood_at_start.csv", "model", run)
        .forEach(row -> close(atStart, row.get("component"), row, "log_likelihood", 1e-4));

    // The decision table at the mode takes the other run's published yields as its catches.
    List<Map<String, String>> decisions =
        oracle("decision_table_at_mode.csv", "true_model", run).stream()
            .filter(row -> !row.get("assumed_model").equals(run))
            .toList();
    Files.writeString(
        Files.createDirectories(out.resolve("assumed/tables")).resolve("advice.csv"),
        decisions.stream()
            .map(
                row ->
                    row.get("policy") + "," + row.get("year") + "," + row.get("requested_catch_t"))
            .collect(Collectors.joining("\n", "policy,future,q50\n", "")));
    Outcome.of(
            "fit",
            MODEL,
            "--scenario",
            run,
            "--out",
            out,
            "--adopt",
            "advice=" + out.resolve("assumed"),
            "--report",
            "selectivity")
        .expect(0);
    Map<String, Double> values = Outcome.column(out.resolve("estimates.csv"), "value");
    Map<String, Double> errors = Outcome.column(out.resolve("estimates.csv"), "sd");
    var json = Outcome.json(out.resolve("fit.json"));
    for (Map<String, String> row : oracle("likelihood.csv", "model", run)) {
      String place =
          row.get("component").equals("total")
              ? "/objective"
              : "/components/" + row.get("component");
      assertThat(-json.at(place).asDouble())
          .as(place)
          .isCloseTo(Outcome.number(row, "log_likelihood"), within(0.01));
    }
    for (Map<String, String> row : oracle("parameters.csv", "model", run)) {
      assertThat(values.get(cell(row)))
          .as(cell(row))
          .isCloseTo(Outcome.number(row, "value"), within(0.01));
    }
    for (Map<String, String> row : oracle("time_series.csv", "model", run)) {
      String year = "[" + row.get("year") + "]";
      Map.of(
              "ssb",
              "spawning_biomass_mt",
              "biomass",
              "biomass_3plus_mt",
              "recruits",
              "recruits_billions",
              "depletion",
              "depletion")
          .forEach(
              (name, column) -> {
                close(values, name + year, row, column, 0.1);
                close(
                    errors,
                    name + year,
                    row,
                    "se_" + column.replaceFirst("_(mt|billions)$", ""),
                    2);
              });
    }
    for (Map<String, String> row : oracle("selectivity.csv", "model", run)) {
      String name =
          row.get("fleet").equals("acoustic")
              ? "survey_selectivity["
              : "selectivity[" + row.get("fleet") + "," + row.get("year") + ",";
      assertThat(values.get(name + row.get("age") + "]"))
          .as(name)
          .isCloseTo(Outcome.number(row, "selectivity"), within(0.002));
    }
    for (Map<String, String> row : oracle("reference_points.csv", "model", run)) {
      if (row.get("quantity").matches("f4._(us|canada)")) {
        close(
            values,
            row.get("quantity").replaceFirst("f(..)_(.*)", "F_target[F$1,$2]"),
            row,
            "value",
            0.1);
      }
    }
    for (Map<String, String> row : oracle("projections_at_mode.csv", "model", run)) {
      String cell = "[" + row.get("policy") + "," + row.get("year") + "]";
      close(values, "yield" + cell, row, "yield_t", 0.2);
      close(values, "future_ssb" + cell, row, "spawning_biomass_mt", 0.2);
      close(values, "future_biomass" + cell, row, "biomass_3plus_mt", 0.2);
    }
    for (Map<String, String> row : decisions) {
      String cell = "[" + row.get("policy") + "," + row.get("year") + "]";
      close(values, "fixed_ssb" + cell, row, "spawning_biomass_mt", 0.2);
      close(values, "fixed_exploitation" + cell, row, "exploitation_rate", 0.2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"q1", "q06"})
  void theProfileOnCatchabilityMatches(String run) throws IOException {
    List<Map<String, String>> wanted = oracle("profile_q.csv", "cv_set", run);
    String values =
        wanted.stream().map(row -> row.get("acoustic_q")).collect(Collectors.joining(","));
    Outcome.of("profile", MODEL, "q", "--scenario", run, "--values", values, "--out", out)
        .expect(0);
    List<Map<String, String>> found = Outcome.rows(out.resolve("profile.csv"));
    for (int i = 0; i < wanted.size(); i++) {
      // At the highest values the oracle stopped in a higher minimum; the README has the gaps.
      double q = Outcome.number(wanted.get(i), "acoustic_q");
      double theirs = -Outcome.number(wanted.get(i), "total");
      double allowed = q > (run.equals("q1") ? 1 : 0.7) ? 0.25 : 0.01;
      assertThat(Outcome.number(found.get(i), "objective"))
          .as("q = %s", q)
          .isBetween(theirs - allowed, theirs + 0.01);
    }
  }

  @Test
  void theStudyRecoversItsTruthFromDataWithoutNoise() throws IOException {
    Outcome.of(
            "simulate",
            MODEL.resolveSibling("study.yc"),
            "--at-start",
            "--refit",
            "--runs",
            1,
            "--no-noise",
            "--fit-set",
            "M=0.3",
            "--fit-set",
            "q=1",
            "--out",
            out)
        .expect(0);
    assertThat(Outcome.column(out.resolve("performance.csv"), "bias").values())
        .hasSizeGreaterThan(140)
        .allSatisfy(bias -> assertThat(bias).isCloseTo(0, within(1e-4)));
  }
}
