package org.yearclass.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.yearclass.internal.graph.GammaFunctions;

/** Every density of the library against commons-math3, at random arguments. */
class DensitiesTest {
  private static String line(double logDensity, String template, Object... values) {
    return "expect -nll("
        + String.format(Locale.ROOT, template, values)
        + ") == "
        + logDensity
        + ", within 1e-9\n";
  }

  private static double betaBinomial(int x, int n, double a, double b) {
    return CombinatoricsUtils.binomialCoefficientLog(n, x)
        + Beta.logBeta(x + a, n - x + b)
        - Beta.logBeta(a, b);
  }

  @Property(tries = 40, seed = "1")
  void densitiesAgree(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    double x = random.nextDouble(0.05, 8);
    double a = random.nextDouble(0.2, 9);
    double b = random.nextDouble(0.2, 9);
    double c = random.nextDouble(0.2, 9);
    double p = random.nextDouble(0.02, 0.98);
    int k = random.nextInt(12);
    int m = random.nextInt(12);
    int n = k + m + 1 + random.nextInt(12);
    double[][] covariance = {{2 + a, p, -1}, {p, 2 + b, 0.5}, {-1, 0.5, 2 + c}};
    String arrays =
        String.format(
            Locale.ROOT,
            "dimensions {\ni = 1..3\nj = 1..3\n}\nn[i] = [%s, %s, %s]\nw[i] = [%s, %s, %s]\ns[i] = [%s, %s, %s]\nS[i, j] = %s\n",
            k,
            m,
            n - k - m,
            a,
            b,
            c,
            p,
            (1 - p) * 0.3,
            (1 - p) * 0.7,
            Arrays.deepToString(covariance));
    String body =
        line(new NormalDistribution(a, b).logDensity(x), "%s ~ normal(%s, %s)", x, a, b)
            + line(new LogNormalDistribution(a, b).logDensity(x), "%s ~ lognormal(%s, %s)", x, a, b)
            + line(
                new TDistribution(c).logDensity((x - a) / b) - Math.log(b),
                "%s ~ student_t(%s, %s, %s)",
                x,
                c,
                a,
                b)
            + line(new GammaDistribution(a, 1 / b).logDensity(x), "%s ~ gamma(%s, %s)", x, a, b)
            + line(new BetaDistribution(a, b).logDensity(p), "%s ~ beta(%s, %s)", p, a, b)
            + line(
                new UniformRealDistribution(-a, x + b).logDensity(x),
                "%s ~ uniform(%s, %s)",
                x,
                -a,
                x + b)
            + line(new ExponentialDistribution(1 / a).logDensity(x), "%s ~ exponential(%s)", x, a)
            + line(new PoissonDistribution(a).logProbability(k), "%s ~ poisson(%s)", k, a)
            + line(
                new PascalDistribution(n, p).logProbability(k),
                "%s ~ negative_binomial(%s, %s)",
                k,
                n,
                p)
            + line(
                new BinomialDistribution(n, p).logProbability(k), "%s ~ binomial(%s, %s)", k, n, p)
            + line(
                new BinomialDistribution(n, a / (a + b + c)).logProbability(k)
                    + new BinomialDistribution(n - k, b / (b + c)).logProbability(m),
                "n ~ multinomial(w)")
            + line(
                new BetaDistribution(a, b + c).logDensity(p)
                    + new BetaDistribution(b, c).logDensity(0.3)
                    - Math.log(1 - p),
                "s ~ dirichlet(w)")
            + line(
                betaBinomial(k, n, a, b + c) + betaBinomial(m, n - k, b, c),
                "n ~ dirichlet_multinomial(w, %s)",
                a + b + c)
            + line(
                Math.log(
                    new MultivariateNormalDistribution(new double[] {a, b, c}, covariance)
                        .density(new double[] {k, m, n - k - m})),
                "n ~ multivariate_normal(w, S)");
    Path file =
        Files.writeString(
            Files.createTempFile("densities", ".yc"), "test \"all\" {\n" + arrays + body + "}");
    List<TestResult> results = Program.load(file).test(Settings.NONE);
    Files.delete(file);
    assertThat(results).singleElement().extracting(TestResult::failure).isNull();
  }

  @Test
  void theGammaFunctionsAgree() {
    for (double x = 1e-8; x < 1e12; x *= 1.37) {
      double log = Gamma.logGamma(x);
      assertThat(GammaFunctions.logGamma(x)).isCloseTo(log, within(2e-14 * (1 + Math.abs(log))));
      double psi = org.apache.commons.numbers.gamma.Digamma.value(x);
      assertThat(GammaFunctions.polygamma(0, x)).isCloseTo(psi, within(1e-8 * (1 + Math.abs(psi))));
      assertThat(GammaFunctions.polygamma(1, x))
          .isCloseTo(Gamma.trigamma(x), withinPercentage(1e-6));
    }
    assertThat(GammaFunctions.polygamma(0, 1)).isCloseTo(-Gamma.GAMMA, within(1e-15));
    assertThat(GammaFunctions.polygamma(1, 1)).isCloseTo(Math.PI * Math.PI / 6, within(1e-14));
    assertThat(GammaFunctions.polygamma(3, 1)).isCloseTo(Math.pow(Math.PI, 4) / 15, within(1e-13));
  }
}
