package org.yearclass.internal.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The expected values are from R's posterior 1.4.0 (rhat, ess_bulk, ess_tail, mcse_mean,
 * mcse_quantile at 0.5), base R (quantile at 0.025, acf at lag 1) and coda (geweke.diag, and
 * heidel.diag's start, p-value and halfwidth over mean), on the same simulated series.
 */
class DiagnosticsTest {
  /** AR(1) chains from the Park-Miller generator. Kind 1 has many ties, and kind 2 a burn-in. */
  private static double[] series(
      int length, int chains, double memory, double shift, long seed, int kind) {
    double[] draws = new double[length * chains];
    long state = seed;
    for (int chain = 0; chain < chains; chain++) {
      double x = 0;
      for (int i = 0; i < length; i++) {
        state = state * 16807 % 2147483647;
        x = memory * x + state / 2147483647.0 - 0.5;
        double value = x + shift * (chain + 1) + (kind == 2 ? 3 * Math.exp(-(i + 1) / 40.0) : 0);
        draws[chain * length + i] = kind == 1 ? Math.floor(3 * value) : value + 1;
      }
    }
    return draws;
  }

  @ParameterizedTest
  @CsvSource({
    "500,4,0.7,0,1,0,1.008537 355.31606 878.01601 0.021260984 0.021416947 0.26253271 0.69801421 0.71222771 1 0.20265094 0.083168573",
    "333,3,-0.5,0.1,2,0,1.03557 56.944227 559.56366 0.044716476 0.02186391 0.55658324 -0.46815441 -1.967632 1 0.39592773 0.019280135",
    "1000,2,0.99,0,3,0,1.3800402 4.9415364 16.711097 0.90293508 0.92644639 -3.5655794 0.98099343 0.95821647 201 0.095094937 0.63419511",
    "200,4,0.3,0,4,1,1.0026028 486.96146 NaN 0.044926971 0.5 -2 0.30987513 -2.6916616 1 0.085159995 0.34652816",
    "401,1,0.5,0,5,2,1.1642083 4.2134337 11.133484 0.34623712 0.1681846 0.41825737 0.86256791 6.9449834 82 0.077645251 0.065301826",
  })
  void agreeWithR(
      int length, int chains, double memory, double shift, long seed, int kind, String fromR) {
    double[] draws = series(length, chains, memory, shift, seed, kind);
    Mixing mixing = new Mixing(draws, chains);
    Stationarity first = Stationarity.of(Arrays.copyOf(draws, length));
    double[] found = {
      mixing.rhat(),
      mixing.bulkSize(),
      mixing.tailSize(),
      mixing.errorOfMean(),
      mixing.errorOfQuantile(0.5),
      mixing.quantile(0.025),
      first.autocorrelation(),
      first.geweke(),
      first.stationaryFrom(),
      first.pValue(),
      first.halfwidth()
    };
    String[] wanted = fromR.split(" ");
    for (int i = 0; i < found.length; i++) {
      double value = Double.parseDouble(wanted[i]);
      if (Double.isNaN(value)) {
        assertThat(found[i]).as("value %d", i).isNaN();
      } else {
        assertThat(found[i])
            .as("value %d", i)
            .isCloseTo(value, within(1e-6 * Math.abs(value) + 1e-9));
      }
    }
  }

  @Test
  void independentEnergiesHaveAFractionOfTwo() {
    assertThat(Mixing.energyFraction(series(20_000, 1, 0, 0, 1, 0))).isCloseTo(2, within(0.05));
    assertThat(Mixing.energyFraction(series(20_000, 1, 0.9, 0, 1, 0))).isCloseTo(0.2, within(0.02));
  }
}
