package org.yearclass.internal.jobs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.model.Dimension;
import org.yearclass.internal.model.Observation;
import org.yearclass.internal.model.Quantity;
import org.yearclass.internal.model.Shape;
import org.yearclass.internal.tape.Parallel;
import org.yearclass.internal.text.Message;

/** Fits with the last values of the time dimension peeled off, one more each time. */
public final class Retrospective {
  /** Mohn's rho of a series, and the relative difference at each peel of which it is the mean. */
  public record Rho(String series, double rho, double[] differences) {}

  private final Problem problem;
  private final Dimension time;
  private final List<Result> peels;

  /** {@code tasks} gives what to do with each peel; peel 0 is the full model. */
  public Retrospective(Problem problem, int count, IntFunction<Job.Task> tasks, Runner runner) {
    this.problem = problem;
    Dimension marked = problem.model().time();
    if (marked == null) {
      throw Message.NO_TIME.error(null, problem.program().file());
    } else if (count >= marked.size()) {
      throw Message.TOO_MANY_PEELS.error(null, marked, marked.size(), count);
    }
    time = marked;
    peels =
        runner.run(
            count + 1,
            peel ->
                new Job(
                    "peel " + peel,
                    problem.program(),
                    problem.settings().peeled(peel),
                    Map.of(),
                    tasks.apply(peel)));
    peels.get(0).orThrow();
  }

  public List<Result> peels() {
    return peels;
  }

  /** Each series is compared at its last cell, moved back by as much as the time dimension was. */
  public List<Rho> rhos() {
    List<Rho> rhos = new ArrayList<>();
    for (Quantity quantity : problem.model().reported()) {
      Shape shape = quantity.shape();
      List<Dimension> timed =
          shape.axes().stream().filter(axis -> axis.root() == time.root()).toList();
      if (timed.size() != 1) {
        continue;
      }
      Dimension axis = timed.get(0);
      Shape rest = shape.without(Shape.of(axis));
      int[][] groups = shape.groups(rest);
      for (int group = 0; group < groups.length; group++) {
        int[] cells = groups[group];
        int end =
            IntStream.range(0, cells.length)
                .filter(i -> quantity.nodes()[cells[i]] != Quantity.OPEN)
                .max()
                .orElse(-1);
        double[] differences = new double[end < 0 ? 0 : peels.size() - 1];
        for (int peel = 1; peel <= differences.length; peel++) {
          int at =
              axis.position(
                  axis.value(end)
                      - time.value(time.size() - 1)
                      + time.value(time.size() - 1 - peel));
          String name = at < 0 ? "" : quantity.cellName(cells[at]);
          differences[peel - 1] = peels.get(peel).value(name) / peels.get(0).value(name) - 1;
        }
        double rho = Arrays.stream(differences).average().orElse(Double.NaN);
        rhos.add(new Rho(rest.cellName(quantity.name(), group), rho, differences));
      }
    }
    return rhos;
  }

  /** The hindcasts from each peel that converged to the time step after it. */
  public List<Hindcast> hindcasts(int threads) {
    List<Observation> all =
        problem.model().components().stream()
            .flatMap(each -> each.observations().stream())
            .toList();
    Map<Integer, List<Hindcast>> byPeel = new ConcurrentHashMap<>();
    Parallel.each(
        peels.size() - 1,
        threads,
        () ->
            i -> {
              double step = time.value(time.size() - 1 - i);
              Map<String, Double> latest = peels.get(i + 1).lastObserved();
              boolean any =
                  all.stream()
                      .anyMatch(
                          each ->
                              !each.isComposition()
                                  && each.time() == step
                                  && latest.getOrDefault(each.series(), step) < step);
              if (any && !peels.get(i).hasFailed() && peels.get(i + 1).converged()) {
                byPeel.put(
                    i,
                    Hindcast.of(
                        problem.program(), problem.settings().peeled(i), peels.get(i + 1), step));
              }
            });
    return new TreeMap<>(byPeel).values().stream().flatMap(List::stream).toList();
  }
}
