package org.yearclass.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts, draws and decision tables. */
class ForecastsTest {
  private static final String STOCK =
      """
      dimensions {
        year = 1..3
        option = "low", "median"
      }
      data { seen = 100 }
      parameters { now = 90 }
      process {
        state B[year]
        B[1] = now
      }
      likelihood survey { seen ~ normal(now, 10) }
      report { B }
      forecast {
        B[2] = 1.1 * B[1]
        B[3] = 1.1 * B[2]
        limit[option] = if option == "low" then 10 else solve(c in 0..200: quantile_of_draws(B[2] - c, 0.1) == 50)
        report {
          B
          limit
          left = B[2] - limit
          short = left < 50, "below the floor"
          average = mean_of_draws(now)
        }
      }
      scenario poor { seen = 80 }
      """;

  @TempDir Path folder;

  private Map<String, Double> column(String file, String column) throws IOException {
    return Outcome.column(folder.resolve(file), column);
  }

  @Test
  void anOptionCanBeFoundFromThePosterior() throws IOException {
    Outcome outcome = Outcome.on(folder, "sample", STOCK, "--quantiles", "10,50").expect(0);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out()).containsPattern("median +[0-9.]+ +10%");
    Map<String, Double> means = column("out/summary.csv", "mean");
    assertThat(means.get("limit[median]"))
        .isCloseTo(new NormalDistribution(60, 11).inverseCumulativeProbability(0.1), within(1.5));
    assertThat(means.get("average")).isCloseTo(means.get("now"), within(1e-9));
    Map<String, Map<String, String>> rows = new HashMap<>();
    Outcome.rows(folder.resolve("out/decisions.csv"))
        .forEach(row -> rows.put(row.get("quantity") + row.get("option"), row));
    assertThat(Outcome.number(rows.get("leftmedian"), "q10")).isCloseTo(50, within(1e-9));
    assertThat(Outcome.number(rows.get("shortmedian"), "probability")).isCloseTo(0.1, within(1e-3));
    assertThat(Outcome.rows(folder.resolve("out/tables/B.csv"))).hasSize(3);
  }

  @Test
  void oneRunsCatchesApplyToAnothersDraws() throws IOException {
    Outcome.on(folder, "sample", STOCK).expect(0);
    Path model = folder.resolve("model.yc");
    Outcome.of("sample", model, "--scenario", "poor", "--out", folder.resolve("poor")).expect(0);
    Outcome.of(
            "forecast",
            model,
            "--scenario",
            "poor",
            "--from",
            folder.resolve("poor"),
            "--adopt",
            "limit=" + folder.resolve("out"),
            "--out",
            folder.resolve("crossed"))
        .expect(0);
    Files.writeString(
        Files.createDirectories(folder.resolve("part/tables")).resolve("limit.csv"),
        "option,q50\nlow,1");
    assertThat(
            Outcome.on(folder, "fit", STOCK, "--adopt", "limit=" + folder.resolve("part"))
                .expect(1)
                .err())
        .contains("has no value for `limit[median]`");
    double limit = column("out/summary.csv", "q50").get("limit[median]");
    Map<String, Double> crossed = column("crossed/summary.csv", "mean");
    assertThat(crossed.get("limit[median]")).isEqualTo(limit);
    assertThat(crossed.get("short[median]"))
        .isCloseTo(new NormalDistribution(88, 11).cumulativeProbability(50 + limit), within(0.03));
  }

  @Test
  void aChangedForecastRunsOnSavedDraws() throws IOException {
    Outcome.on(folder, "sample", STOCK).expect(0);
    Path edited =
        Files.writeString(folder.resolve("edited.yc"), STOCK.replace("1.1 * B[1]", "2 * B[1]"));
    Outcome.of(
            "forecast", edited, "--from", folder.resolve("out"), "--out", folder.resolve("again"))
        .expect(0);
    assertThat(column("again/summary.csv", "q50").get("B[2]"))
        .isEqualTo(2 * column("out/summary.csv", "q50").get("now"));
  }

  @Test
  void theEstimateAsOneDrawGivesTheValuesOfTheFit() throws IOException {
    String model = STOCK + "forecast {\nreport { noisy[year] = B * draw lognormal(0, 0.5) }\n}";
    Outcome.on(folder, "fit", model, "--draws", 1).expect(0);
    Map<String, Double> fitted = column("out/estimates.csv", "value");
    assertThat(column("out/estimates.csv", "sd").get("limit[median]")).isCloseTo(11, within(1e-9));
    Path draw = Files.writeString(folder.resolve("one.csv"), "now\n" + fitted.get("now"));
    Outcome.of(
            "forecast", folder.resolve("model.yc"), "--from", draw, "--out", folder.resolve("one"))
        .expect(0);
    assertThat(column("one/summary.csv", "mean")).isEqualTo(fitted);
  }

  private Map<String, Double> futures(String forecast, String column) throws IOException {
    String model =
        "dimensions {\ni = 1..3\nj = 1..3\n}\nparameters { m = 1 }\nprior p { m ~ normal(0, 1) }\nforecast {\n"
            + forecast
            + "\n}";
    Outcome.on(folder, "fit", model, "--draws", 20_000).expect(0);
    return column("out/estimates.csv", column);
  }

  @Test
  void drawsAreIndependentForEachCellAndEachPass() throws IOException {
    Map<String, Double> sd =
        futures(
            """
            declared[i] = draw normal(m, 1)
            inferred = 0 * i + draw normal(m, 1)
            one = draw normal(m, 1)
            shared[i] = one
            var looped = 0
            for k in i { looped += draw normal(m, 1) }
            report {
              a = sum(declared)
              b = sum(inferred)
              c = sum(shared)
              looped
            }
            """,
            "sd");
    Map.of("a", Math.sqrt(3), "b", Math.sqrt(3), "c", 3.0, "looped", Math.sqrt(3))
        .forEach(
            (name, exact) ->
                assertThat(sd.get(name)).as(name).isCloseTo(exact, withinPercentage(2)));
  }

  /** Each distribution's draws have the mean and the variance that its density implies. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "normal(2, 3); 2; 9",
        "lognormal(0, 0.5); 1.133148; 0.364696",
        "student_t(10, 1, 2); 1; 5",
        "gamma(0.5, 2); 0.25; 0.125",
        "gamma(400, scale = 2); 800; 1600",
        "beta(2, 6); 0.25; 0.0208333",
        "uniform(1, 4); 2.5; 0.75",
        "exponential(4); 0.25; 0.0625",
        "poisson(3.5); 3.5; 3.5",
        "negative_binomial(3, mu = 6); 6; 18",
        "binomial(10, 0.3); 3; 2.1",
        "multinomial(i, size = 12); 6; 3",
        "dirichlet(i); 0.5; 0.0357143",
        "dirichlet_multinomial(i, 5, size = 12); 6; 8.5",
        "multivariate_normal(i, min(i, j)); 3; 3"
      })
  void drawsHaveTheRightMoments(String distribution, double mean, double variance)
      throws IOException {
    assertThat(futures("report { x[i] = draw " + distribution + " }", "value").get("x[3]"))
        .isCloseTo(mean, within(4 * Math.sqrt(variance / 20_000)));
    assertThat(column("out/estimates.csv", "sd").get("x[3]"))
        .isCloseTo(Math.sqrt(variance), withinPercentage(4));
  }

  @Test
  void vectorDrawsHangTogether() throws IOException {
    Map<String, Double> sd =
        futures(
            """
            counts = draw multinomial(i, size = 12)
            walk = draw multivariate_normal(0 * i, min(i, j))
            report {
              total = sum(counts)
              step = walk[3] - walk[2]
            }
            """,
            "sd");
    assertThat(sd.get("total")).isZero();
    assertThat(sd.get("step")).isCloseTo(1, withinPercentage(2));
  }
}
