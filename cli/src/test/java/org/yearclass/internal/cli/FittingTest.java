package org.yearclass.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits whose right answers are known in closed form. */
class FittingTest {
  @TempDir Path folder;

  private Map<String, Double> estimates(String column) throws IOException {
    return Outcome.column(folder.resolve("out/estimates.csv"), column);
  }

  private Outcome fit(String model, Object... options) throws IOException {
    return Outcome.on(folder, "fit", model, options);
  }

  @Test
  void tenSumToZeroNormalsHaveNineFreeValuesAndTenStandardErrors() throws IOException {
    fit("""
        dimensions { i = 1..10 }
        parameters { d[i] = i - 5.5, sum to zero }
        prior p { d ~ normal(0, 1) }
        """)
        .expect(0);
    assertThat(estimates("sd").values())
        .hasSize(10)
        .allSatisfy(sd -> assertThat(sd * sd).isCloseTo(0.9, within(1e-12)));
    assertThat(Outcome.json(folder.resolve("out/fit.json")).get("parameters").asInt()).isEqualTo(9);
    assertThat(Outcome.rows(folder.resolve("out/correlations.csv")))
        .hasSize(45)
        .allSatisfy(
            row ->
                assertThat(Outcome.number(row, "correlation")).isCloseTo(-1.0 / 9, within(1e-12)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void anyCellOfASumToZeroCanRestOnItsBound(int pulled) throws IOException {
    fit(
            """
        dimensions { i = 1..4 }
        data { pulled = 1 }
        parameters { d[i] = 0, in -1..1, sum to zero }
        prior p { d ~ normal(if i == pulled then 9 else 0, 1) }
        """,
            "--set",
            "pulled=" + pulled)
        .expect(0);
    estimates("value")
        .forEach(
            (name, value) ->
                assertThat(value)
                    .isCloseTo(name.equals("d[" + pulled + "]") ? 1 : -1.0 / 3, within(1e-9)));
  }

  @Test
  void theModeHasNoJacobian() throws IOException {
    fit("parameters { x = 5, > 0 }\nprior p { x ~ gamma(shape = 3, rate = 2) }").expect(0);
    assertThat(estimates("value").get("x")).isCloseTo(1, within(1e-10));
    assertThat(estimates("sd").get("x")).isCloseTo(Math.sqrt(0.5), within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-3, 0, 5})
  void aBranchOnAParameterIsDecidedAtEachEvaluation(double start) throws IOException {
    fit(
            """
        parameters { x = 1 }
        likelihood l { 2 ~ normal(if x > 0 then 2 * sqrt(x + 1) - 2 else x, 1) }
        """,
            "--set",
            "x=" + start)
        .expect(0);
    assertThat(estimates("value").get("x")).isCloseTo(3, within(1e-9));
  }

  @Test
  void whatASingularHessianStillDeterminesKeepsItsStandardError() throws IOException {
    Outcome outcome =
        fit("""
            parameters {
              q = 0.3, > 0
              B = 70, > 0
              other = 0
            }
            likelihood l {
              10 ~ normal(q * B, 2)
              1 ~ normal(other, 3)
            }
            report { index = q * B }
            """)
            .expect(3);
    assertThat(outcome.err()).contains("singular", "`q` and `B`").doesNotContain("`other`");
    Map<String, Double> sd = estimates("sd");
    assertThat(sd.get("q")).isNaN();
    assertThat(sd.get("index")).isCloseTo(2, within(1e-6));
    assertThat(sd.get("other")).isCloseTo(3, within(1e-9));
    assertThat(estimates("value").get("index")).isCloseTo(10, within(1e-8));
  }

  @Test
  void anEstimateOnABoundIsNamedAndTheOthersKeepTheirStandardErrors() throws IOException {
    Outcome outcome =
        fit("""
            parameters {
              a = 0.5, in 0..1
              b = 0
            }
            likelihood l {
              3 ~ normal(a, 1)
              5 ~ normal(a + b, 2)
            }
            """)
            .expect(0);
    assertThat(outcome.err()).contains("`a` is on a bound");
    assertThat(estimates("value").get("a")).isEqualTo(1);
    assertThat(estimates("value").get("b")).isCloseTo(4, within(1e-10));
    assertThat(estimates("sd").get("a")).isNaN();
    assertThat(estimates("sd").get("b")).isCloseTo(2, within(1e-10));
  }

  @Test
  void aFailedReportLosesNothingElse() throws IOException {
    fit("""
        parameters { x = 1 }
        likelihood l { -2 ~ normal(x, 1) }
        report {
          bad = log(x)
          good = 2 * x
        }
        """)
        .expect(3);
    assertThat(estimates("value").get("bad")).isNaN();
    assertThat(estimates("sd").get("good")).isCloseTo(2, within(1e-12));
    assertThat(Outcome.json(folder.resolve("out/fit.json")).get("warnings").toString())
        .contains("its log");
  }

  @Test
  void anyQuantityGetsAStandardErrorWithNoEditToTheModel() throws IOException {
    fit(
            "parameters { x = 1 }\nprocess { y = x^2 }\nlikelihood l { 3 ~ normal(x, 1) }",
            "--report",
            "y",
            "--report",
            "z=y+x")
        .expect(0);
    assertThat(estimates("sd").get("y")).isCloseTo(6, within(1e-9));
    assertThat(estimates("sd").get("z")).isCloseTo(7, within(1e-9));
  }

  @Test
  void fiftyThousandDerivedValuesGetStandardErrorsInOneGigabyte() throws IOException {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(1L << 30);
    fit("""
        dimensions {
          i = 1..250
          j = 1..200
        }
        parameters { x[i] = 0 }
        prior p { x ~ normal(1, 2) }
        report { y = j * x^2 }
        """)
        .expect(0);
    assertThat(estimates("sd")).hasSize(50_250);
    assertThat(estimates("sd").get("y[7,100]")).isCloseTo(400, within(1e-7));
  }

  @Test
  void searchesHaveExactDerivatives() throws IOException {
    fit("""
        parameters { a = 1 }
        likelihood l { 2 ~ normal(solve(x in 0..10: x^3 == a), 0.1) }
        report {
          top = argmax(x in 0..50: a * log(x) - x / 2)
          capped = argmax(x in 0..a / 4: a * log(x) - x)
          nested = argmax(x in 0.1..30: a * x - solve(y in 0..1000: sqrt(y) == x))
        }
        """)
        .expect(0);
    Map.of("a", 1.0, "top", 2.0, "capped", 0.25, "nested", 0.5)
        .forEach(
            (name, multiple) -> {
              try {
                assertThat(estimates("value").get(name)).isCloseTo(8 * multiple, within(1e-8));
                assertThat(estimates("sd").get(name)).isCloseTo(1.2 * multiple, within(1e-8));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  @Test
  void parametersMayDifferInSizeByFourteenOrders() throws IOException {
    fit("""
        parameters {
          q = 1e-6, in 1e-8..1e-4
          N = 4e7, in 0..1e9
        }
        likelihood l {
          3 ~ normal(q * N, 0.01)
          1e7 ~ normal(N, 1e6)
        }
        """)
        .expect(0);
    assertThat(estimates("value").get("q")).isCloseTo(3e-7, withinPercentage(1e-6));
    assertThat(estimates("sd").get("N")).isCloseTo(1e6, withinPercentage(1e-6));
  }

  @Test
  void aStartOnASaddleIsLeft() throws IOException {
    fit("parameters { x = 0 }\nlikelihood l { 4 ~ normal(x^2, 1) }").expect(0);
    assertThat(Math.abs(estimates("value").get("x"))).isCloseTo(2, within(1e-9));
  }

  @Test
  void aTrialPointThatIsNotANumberOnlyShortensTheStep() throws IOException {
    fit("parameters { x = 3 }\nlikelihood l { nll += 1000 * x - log(x) }").expect(0);
    assertThat(estimates("value").get("x")).isCloseTo(0.001, within(1e-12));
  }

  @Test
  void aPenaltyCanRelaxInTheLastPhase() throws IOException {
    fit("""
        parameters { x = 0.1 }
        phases { 2 }
        likelihood wells { nll += (x^2 - 1)^2 }
        prior guide, weight if last_phase then 0 else 100 { x ~ normal(-1, 1) }
        report { seen = phase }
        """)
        .expect(0);
    assertThat(estimates("value").get("x")).isCloseTo(-1, within(1e-9));
    assertThat(estimates("value").get("seen")).isEqualTo(2);
  }

  @Test
  void overridesReplaceOnlyWhatTheyConflictWith() throws IOException {
    fit(
            """
        dimensions { fleet = "us", "canada", "survey" }
        data { target[fleet] = [5, 6, 7] }
        parameters { x[fleet] = 1, in 0..6.5, fixed where fleet != "canada" }
        likelihood l { target ~ normal(x, 1) }
        scenario freed {
          x["survey"], phase 2
          target = target + 0.25
        }
        """,
            "--scenario",
            "freed",
            "--set",
            "x[us]=2")
        .expect(0);
    assertThat(estimates("value")).containsEntry("x[us]", 2.0).containsEntry("x[survey]", 6.5);
    assertThat(estimates("value").get("x[canada]")).isCloseTo(6.25, within(1e-10));
  }
}
