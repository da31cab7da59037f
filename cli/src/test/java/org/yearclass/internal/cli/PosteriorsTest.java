package org.yearclass.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both samplers against posteriors that are known exactly. */
class PosteriorsTest {
  @TempDir Path folder;

  private Outcome sample(String sampler, String model, Object... options) throws IOException {
    return Outcome.on(
        folder,
        "sample",
        model,
        Stream.concat(Stream.of("--sampler", sampler), Arrays.stream(options)).toArray());
  }

  private double summary(String name, String column) throws IOException {
    return Outcome.column(folder.resolve("out/summary.csv"), column).get(name);
  }

  /** Within four Monte Carlo errors. */
  private void matches(String name, String statistic, double exact) throws IOException {
    double error =
        Outcome.column(folder.resolve("out/monte-carlo-errors.csv"), "mcse_" + statistic).get(name);
    assertThat(summary(name, statistic))
        .as("%s of %s", statistic, name)
        .isCloseTo(exact, within(4 * error));
  }

  private void matches(String name, RealDistribution exact) throws IOException {
    matches(name, "mean", exact.getNumericalMean());
    matches(name, "q2.5", exact.inverseCumulativeProbability(0.025));
    matches(name, "q50", exact.inverseCumulativeProbability(0.5));
    matches(name, "q97.5", exact.inverseCumulativeProbability(0.975));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nuts", "metropolis"})
  void everyKindOfBoundHasItsJacobian(String sampler) throws IOException {
    sample(
            sampler,
            """
        parameters {
          positive = 1, > 0
          negative = -1, < 0
          share = 4, in 2..6
          edge = 1, >= 0
          flat = 0.5, in 0..1
        }
        prior p {
          positive ~ gamma(3, 2)
          -negative ~ gamma(2, 1)
          (share - 2) / 4 ~ beta(2, 5)
          edge ~ exponential(3)
        }
        report {
          flipped = -negative
          unit = (share - 2) / 4
        }
        """)
        .expect(0);
    matches("positive", new GammaDistribution(3, 0.5));
    matches("flipped", new GammaDistribution(2, 1));
    matches("unit", new BetaDistribution(2, 5));
    // The fit puts the first on its bound, and finds the Hessian singular in the second.
    matches("edge", new GammaDistribution(1, 1.0 / 3));
    matches("flat", new UniformRealDistribution(0, 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nuts", "metropolis"})
  void tenSumToZeroNormalsAreCentredInEveryDraw(String sampler) throws IOException {
    sample(
            sampler,
            """
        dimensions { i = 1..10 }
        parameters { d[i] = 0, sum to zero }
        prior p { d ~ normal(0, 1) }
        report {
          total = sum(d)
          square = d^2
        }
        """)
        .expect(0);
    assertThat(Outcome.rows(folder.resolve("out/draws.csv")))
        .hasSizeBetween(8000, 16_000)
        .allSatisfy(row -> assertThat(Outcome.number(row, "total")).isCloseTo(0, within(1e-13)));
    for (int i = 1; i <= 10; i++) {
      matches("square[" + i + "]", "mean", 0.9);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"nuts", "metropolis"})
  void aSumToZeroKeepsTheBoundsOfEveryCell(String sampler) throws IOException {
    // Uniform on a regular hexagon, where each coordinate has variance 5/18.
    sample(
        sampler,
        """
        dimensions { i = 1..3 }
        parameters { d[i] = 0, in -1..1, sum to zero }
        prior p { d ~ normal(0, 1000) }
        report { square = d^2 }
        """);
    for (int i = 1; i <= 3; i++) {
      matches("square[" + i + "]", "mean", 5.0 / 18);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"nuts", "metropolis"})
  void correlatedAndHeavyTailed(String sampler) throws IOException {
    sample(
            sampler,
            """
        parameters {
          x = 0
          y = 0
          t = 0
        }
        prior p {
          x ~ normal(1000, 100)
          y ~ normal(x / 1e6, 1e-6)
          t ~ student_t(4)
        }
        report { gap = 1e6 * y - x }
        """)
        .expect(0);
    matches("x", new NormalDistribution(1000, 100));
    matches("gap", new NormalDistribution(0, 1));
    matches("t", new TDistribution(4));
  }

  @Test
  void splitStepsLeaveThePosteriorExactAtAWallAndInAFunnel() throws IOException {
    sample(
            "nuts",
            """
        parameters {
          x = 1
          v = 0
          y = 0.1
        }
        prior p {
          nll += x^2 / 2 + (if x < 0 then 5000 * x^2 else 0)
          v ~ normal(0, 2)
          y ~ normal(0, exp(v / 2))
        }
        """,
            "--draws",
            60_000)
        .expect(0);
    double narrow = 1 / Math.sqrt(10_001);
    matches("x", "mean", Math.sqrt(2 / Math.PI) * (1 - narrow));
    matches("v", new NormalDistribution(0, 2));
    assertThat(Outcome.json(folder.resolve("out/sample.json")).get("cut_short").asInt())
        .isPositive();
  }

  @Test
  void samplingMayMoveTheModeAndTheRunSaysSo() throws IOException {
    Outcome outcome =
        sample(
            "nuts", "parameters { x = 0 }\nprior p { x ~ normal(if sampling then 500 else 0, 1) }");
    assertThat(outcome.expect(0).out()).contains("reads `sampling`");
    matches("x", new NormalDistribution(500, 1));
    assertThat(Outcome.column(folder.resolve("out/estimates.csv"), "value").get("x")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"nuts,", "nuts,', > 0'", "metropolis,", "metropolis,', > 0'"})
  void anImproperPosteriorIsNamed(String sampler, String bound) throws IOException {
    String model =
        "parameters {\nfine = 0\nloose = 1"
            + Objects.toString(bound, "")
            + "\n}\nprior p { fine ~ normal(0, 1) }";
    assertThat(sample(sampler, model, "--draws", 2000).expect(3).err())
        .containsPattern("(of|about) [^\n]*`loose`(?s).*improper");
  }

  @Test
  void aDivergenceIsLaidAtItsComponent() throws IOException {
    Outcome outcome =
        sample(
            "nuts",
            """
            parameters { x = 1 }
            prior smooth { x ~ normal(1, 1) }
            prior cliff { nll += if x < 0 then 50 else 0 }
            """);
    assertThat(outcome.expect(3).err())
        .containsPattern("transitions diverged .* in `cliff` \\(\\d+\\)\n");
  }

  @Test
  void aStuckChainIsNamed() throws IOException {
    Outcome outcome =
        sample(
            "metropolis",
            "parameters { x = 1 }\nprior p { nll += if x == 1 then 0 else infinity }",
            "--warmup",
            0,
            "--draws",
            400);
    assertThat(outcome.expect(3).err()).contains("stuck or disagree about `x`");
  }

  @Test
  void aDeepFunnelIsNotTrusted() throws IOException {
    Outcome outcome =
        sample(
            "nuts",
            """
            dimensions { i = 1..60 }
            parameters {
              v = 0
              x[i] = 1
            }
            prior p {
              v ~ normal(0, 2)
              x ~ normal(0, exp(v))
            }
            """,
            "--draws",
            1000,
            "--warmup",
            100);
    assertThat(outcome.expect(3).err())
        .contains("stopped at the depth of 10", "disagree about `v`");
  }

  @Test
  void aMultivariateCauchyFailsTheEnergyCheck() throws IOException {
    String model =
        "dimensions { i = 1..60 }\nparameters { x[i] = 1 }\nprior p { nll += 30.5 * log1p(sum(x^2)) }";
    assertThat(sample("nuts", model, "--draws", 1000).expect(3).err()).contains("E-BFMI is only");
  }

  @Test
  void aFitSurvivesASampleThatCannotStart() throws IOException {
    sample("nuts", "parameters { x = 1 }\nprior p { x ~ normal(0, if sampling then -1 else 1) }")
        .expect(3);
    assertThat(folder.resolve("out/estimates.csv")).exists();
    assertThat(folder.resolve("out/draws.csv")).doesNotExist();
  }

  /** Simulation-based calibration: the truth's rank among the draws is uniform over data sets. */
  @ParameterizedTest
  @CsvSource({"nuts,5,150", "metropolis,40,1000"})
  void calibration(String sampler, int thin, int warmup) throws IOException {
    String model =
        """
        dimensions { i = 1..4 }
        data { y[i] = 1 }
        parameters {
          level = 0
          spread = 1, > 0
          slope = 0.5, in 0..1
        }
        prior p {
          level ~ normal(0, 1)
          spread ~ gamma(4, 4)
          slope ~ beta(2, 2)
        }
        likelihood l { y ~ normal(level + slope * i, spread) }
        """;
    var random = new org.apache.commons.math3.random.Well19937c(1);
    Map<String, long[]> ranks =
        Map.of("level", new long[5], "spread", new long[5], "slope", new long[5]);
    for (int run = 0; run < 150; run++) {
      Map<String, Double> truth =
          Map.of(
              "level",
              random.nextGaussian(),
              "spread",
              new GammaDistribution(random, 4, 0.25).sample(),
              "slope",
              new BetaDistribution(random, 2, 2).sample());
      double[] y = new double[4];
      Arrays.setAll(
          y,
          i ->
              truth.get("level")
                  + truth.get("slope") * (i + 1)
                  + truth.get("spread") * random.nextGaussian());
      sample(
          sampler,
          model.replace("y[i] = 1", "y[i] = " + Arrays.toString(y)),
          "--chains",
          1,
          "--draws",
          49,
          "--thin",
          thin,
          "--warmup",
          warmup,
          "--seed",
          run);
      List<Map<String, String>> draws = Outcome.rows(folder.resolve("out/draws.csv"));
      truth.forEach(
          (name, value) ->
              ranks
                  .get(name)[
                  (int) draws.stream().filter(row -> Outcome.number(row, name) < value).count()
                      / 10]++);
    }
    ranks.forEach(
        (name, counts) ->
            assertThat(new ChiSquareTest().chiSquareTest(new double[] {30, 30, 30, 30, 30}, counts))
                .as(name)
                .isGreaterThan(0.002));
  }
}
