package org.yearclass.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.yearclass.internal.model.Bounds;
import org.yearclass.internal.model.Estimated;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.model.Parameters;
import org.yearclass.internal.model.Phase;
import org.yearclass.internal.tape.Surface;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Note;

/** Takes a model through its phases, and judges where it ends. */
public final class Fitter {
  /** The last phase's quasi-Newton search only has to bring the Newton steps within reach. */
  private static final double HANDOVER_GRADIENT = 1e-2;

  private static final int HANDOVER_EVALUATIONS = 3000;

  private static final int MOST_CROSSINGS = 20;

  private Fitter() {}

  /** Fits from the declared start values, telling {@code progress} as each phase ends. */
  public static Optimum fit(Problem problem, int threads, Consumer<PhaseResult> progress) {
    return fit(problem, problem.model().parameters().start(), threads, progress);
  }

  /** Fits through all the phases, from another start. */
  public static Optimum fit(
      Problem problem, double[] start, int threads, Consumer<PhaseResult> progress) {
    List<Phase> phases = problem.model().phases();
    return fit(problem, start, phases.subList(0, phases.size() - 1), threads, progress);
  }

  /** Fits from another start, through only those of the earlier phases that are given. */
  public static Optimum fit(
      Problem problem,
      double[] start,
      List<Phase> earlier,
      int threads,
      Consumer<PhaseResult> progress) {
    Model model = problem.model();
    if (model.components().isEmpty()) {
      throw Message.NO_OBJECTIVE.error(null, problem.program().file());
    }
    Surface last = problem.surface(model);
    double[] point = start.clone();
    List<PhaseResult> results = new ArrayList<>();
    for (Phase phase : earlier) {
      Surface surface = problem.surface(problem.in(phase));
      requireFinite(surface, point, phase, results.isEmpty());
      results.add(search(surface, point, phase));
      progress.accept(results.get(results.size() - 1));
    }
    requireFinite(last, point, model.lastPhase(), results.isEmpty());
    Optimum optimum = finish(last, point, threads, results);
    progress.accept(optimum.phases().get(results.size()));
    return optimum;
  }

  private static void requireFinite(Surface surface, double[] point, Phase phase, boolean first) {
    Optional<Diagnostic> trouble = surface.trouble(point);
    if (trouble.isPresent()) {
      throw (first ? trouble.get() : trouble.get().note(Note.IN_PHASE, phase.number())).error();
    }
  }

  /** Moves {@code point} in place. */
  private static PhaseResult search(Surface surface, double[] point, Phase phase) {
    Parameters parameters = surface.model().parameters();
    Coordinates coordinates =
        new Coordinates(
            parameters,
            point,
            place -> parameters.estimated().get(place).phase() <= phase.number());
    return search(surface, coordinates, point, phase);
  }

  /** A quasi-Newton search in some coordinates, which moves {@code point} in place. */
  public static PhaseResult search(
      Surface surface, Coordinates coordinates, double[] point, Phase phase) {
    SearchScale scale = new SearchScale(coordinates);
    QuasiNewton search =
        new QuasiNewton(
            scale.on(coordinates.restrict(surface.objective())), scale.box(), scale.origin());
    double[] found = search.minimise(phase.tolerance(), phase.evaluations());
    if (search.evaluations() > 1) {
      System.arraycopy(coordinates.point(scale.declared(found)), 0, point, 0, point.length);
    }
    return new PhaseResult(
        phase.number(),
        coordinates.size(),
        search.value(),
        search.largestGradient(),
        search.evaluations(),
        0);
  }

  /** The last phase, from a point at which the objective is finite. */
  public static Optimum finish(
      Surface surface, double[] from, int threads, List<PhaseResult> earlier) {
    Optimum best = descend(surface, from, threads, earlier);
    for (int crossings = 0; crossings < MOST_CROSSINGS && best.converged(); crossings++) {
      Optimum here = best;
      Optional<Optimum> lower =
          Ridges.beyond(here).stream()
              .filter(
                  point ->
                      surface.model().parameters().allows(point)
                          && surface.trouble(point).isEmpty())
              .map(point -> descend(surface, point, threads, earlier))
              .filter(there -> there.converged() && there.objective() < here.objective() - 1e-6)
              .findFirst();
      if (lower.isEmpty()) {
        break;
      }
      best = lower.get();
    }
    return best;
  }

  private static Optimum descend(
      Surface surface, double[] from, int threads, List<PhaseResult> earlier) {
    Model model = surface.model();
    double[] near = from.clone();
    int number = model.lastPhase().number();
    PhaseResult rough =
        search(surface, near, new Phase(number, HANDOVER_GRADIENT, HANDOVER_EVALUATIONS));
    Newton newton = new Newton(surface, near, threads);
    Newton.End end = newton.run();
    double[] point = end.coordinates().point(end.coordinates().origin());
    double maxGradient = Newton.largest(end.gradient());
    List<PhaseResult> phases = new ArrayList<>(earlier);
    phases.add(
        new PhaseResult(
            number,
            rough.parameters(),
            end.value(),
            maxGradient,
            rough.evaluations() + newton.evaluations(),
            newton.hessians()));
    Uncertainty uncertainty = new Uncertainty(model, point, end);
    List<Diagnostic> doubts =
        new ArrayList<>(convergenceDoubts(end, uncertainty.problems().isEmpty()));
    boolean converged = doubts.isEmpty() && uncertainty.isUsable();
    // Away from a stationary point the Hessian is no ground for advice.
    if (isStationary(end)) {
      doubts.addAll(uncertainty.problems());
    }
    return new Optimum(
        surface,
        point,
        end.value(),
        maxGradient,
        converged,
        phases,
        uncertainty,
        doubts,
        onBounds(model, point));
  }

  /**
   * For a parameter near 1e-7, rounding alone can keep the gradient above the tolerance, and for
   * one near 1e7 a small gradient means little. The step that remains, in standard errors, does not
   * depend on units.
   */
  private static boolean isStationary(Newton.End end) {
    boolean small = Newton.largest(end.gradient()) < Newton.GRADIENT_TOLERANCE;
    return end.decrement() < (small ? 1e-8 : 1e-16) && Double.isFinite(end.value());
  }

  private static List<Diagnostic> convergenceDoubts(Newton.End end, boolean regular) {
    Coordinates coordinates = end.coordinates();
    double[] x = coordinates.origin();
    double[] gradient = end.gradient();
    List<Diagnostic> doubts = new ArrayList<>();
    List<Estimated> drifting = new ArrayList<>();
    int worst = 0;
    for (int i = 0; i < x.length; i++) {
      Estimated cell = coordinates.cell(i);
      if (Newton.touchesOpenBound(cell, x[i])) {
        Bounds bounds = cell.bounds();
        double bound =
            x[i] - bounds.lower() < bounds.upper() - x[i] ? bounds.lower() : bounds.upper();
        doubts.add(Message.RUNS_TO_BOUND.at(cell.span(), cell.name(), bound));
      } else if (regular && Math.abs(end.step()[i]) > 1e-3 * coordinates.typical(i)) {
        drifting.add(cell);
      }
      worst = Math.abs(gradient[i]) > Math.abs(gradient[worst]) ? i : worst;
    }
    if (!isStationary(end)) {
      Estimated cell = coordinates.cell(worst);
      doubts.add(Message.NOT_CONVERGED.at(cell.span(), cell.name(), gradient[worst], x[worst]));
    } else if (!drifting.isEmpty()) {
      doubts.add(Message.NO_FINITE_ESTIMATE.at(drifting.get(0).span(), Estimated.names(drifting)));
    }
    return doubts;
  }

  private static List<Diagnostic> onBounds(Model model, double[] point) {
    List<Estimated> cells = model.parameters().estimated();
    List<Estimated> held =
        IntStream.range(0, point.length)
            .filter(i -> cells.get(i).bounds().isOnEnd(point[i]))
            .mapToObj(cells::get)
            .toList();
    return held.isEmpty()
        ? List.of()
        : List.of(Message.ON_BOUND.at(held.get(0).span(), Estimated.names(held)));
  }
}
