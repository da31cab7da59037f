package org.yearclass.internal.mcmc;

/**
 * A step size tuned by dual averaging (Hoffman and Gelman, 2014). All but the count are logs.
 *
 * @param anchor what the size is shrunk towards
 * @param shortfall the running mean of the target acceptance less that achieved
 */
public record StepSize(
    double current, double average, double anchor, double shortfall, long count) {
  /** On a flat density every step is accepted, and the size would grow without end. */
  private static final double LARGEST = Math.log(20);

  private static final double SMALLEST = Math.log(1e-12);

  public static StepSize of(double size) {
    double log = Math.log(size);
    return new StepSize(log, log, log + Math.log(2), 0, 0);
  }

  public double size() {
    return Math.exp(current);
  }

  public StepSize tuned(double acceptance, double target) {
    long n = count + 1;
    double mean = shortfall + (target - acceptance - shortfall) / (n + 10);
    double next = Math.max(SMALLEST, Math.min(LARGEST, anchor - Math.sqrt(n) / 0.1 * mean));
    return new StepSize(next, average + Math.pow(n, -0.75) * (next - average), anchor, mean, n);
  }

  /** At the average so far, with tuning ready to start afresh. */
  public StepSize settled() {
    return of(Math.exp(average));
  }
}
