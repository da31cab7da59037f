package org.yearclass.internal.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.yearclass.internal.compiler.Program;
import org.yearclass.internal.compiler.Settings;
import org.yearclass.internal.fit.Fitter;
import org.yearclass.internal.fit.Optimum;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.tape.Objective;

/** One value and gradient on one core, at two points in turn beside the estimate, as the peer's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class GradientBenchmark {
  private final Objective objective;
  private final double[][] points = new double[2][];
  private final double[] gradient;
  private int turn;

  /** Fits the model, which is found from the root of the checkout. */
  public GradientBenchmark() {
    Problem problem = Problem.of(Program.load(Path.of("models/hake-2020/hake.yc")), Settings.NONE);
    Optimum optimum = Fitter.fit(problem, 1, phase -> {});
    objective = optimum.surface().objective();
    Arrays.setAll(
        points,
        k -> Arrays.stream(optimum.point()).map(x -> x + (k == 0 ? 1e-6 : -1e-6)).toArray());
    gradient = new double[optimum.point().length];
  }

  @Benchmark
  public double gradient() {
    turn = 1 - turn;
    return objective.evaluate(points[turn], gradient);
  }
}
