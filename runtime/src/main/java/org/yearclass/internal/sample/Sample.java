package org.yearclass.internal.sample;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.yearclass.internal.draws.Draws;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.mcmc.Mixing;
import org.yearclass.internal.model.Model;
import org.yearclass.internal.tape.Evaluator;
import org.yearclass.internal.tape.Tape;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.ModelException;
import org.yearclass.internal.text.Words;

/**
 * A finished run of chains. Its draws stay in the checkpoint, which must be open while it is used.
 */
public final class Sample implements AutoCloseable {
  /** How many saved draws are evaluated again to see whether the model is still the same. */
  private static final int PROBES = 200;

  private final Model model;
  private final Snapshot end;
  private final Checkpoint checkpoint;
  private final Tally tally;
  private final double[] energyFractions;
  private int deepest;

  Sample(Model model, Snapshot end, Checkpoint checkpoint) {
    this.model = model;
    this.end = end;
    this.checkpoint = checkpoint;
    Tally total = Tally.empty(end.origin().components().size());
    energyFractions = new double[plan().chains()];
    for (int chain = 0; chain < energyFractions.length; chain++) {
      double[] energies = new double[plan().kept()];
      for (int i = 0; i < energies.length; i++) {
        Kept draw = checkpoint.read(chain, i);
        energies[i] = draw.energy();
        total = total.plus(draw.tally());
        deepest = Math.max(deepest, draw.depth());
      }
      energyFractions[chain] = Mixing.energyFraction(energies);
    }
    tally = total;
  }

  /**
   * The saved run in a results folder, for a model whose files may have been edited. They are draws
   * of this model's posterior if its parameters, and its objective at those draws, are unchanged.
   */
  public static Sample reopen(Problem problem, Path results) {
    Checkpoint checkpoint = new Checkpoint(results, true);
    try {
      Snapshot saved = checkpoint.load();
      if (saved.iteration() < saved.plan().iterations()) {
        throw Message.UNFINISHED.error(null, results);
      }
      Sample sample = new Sample(problem.sampled(), saved, checkpoint);
      Origin origin = Origin.of(problem, sample.model);
      if (!origin.cells().equals(saved.origin().cells()) || !sample.objectiveIsUnchanged()) {
        throw Message.POSTERIOR_CHANGED.error(
            null, results, Words.list(origin.changesSince(saved.origin())));
      }
      return sample;
    } catch (ModelException e) {
      checkpoint.close();
      throw e;
    }
  }

  private boolean objectiveIsUnchanged() {
    Evaluator objective =
        new Tape(model.graph(), new int[] {model.objective()}, model.parameters().inputs())
            .evaluator();
    int count = draws().count();
    for (int i = 0; i < count; i += count / PROBES + 1) {
      Kept draw = kept(i);
      if (!(Math.abs(objective.run(0, draw.point()).output(0) - draw.objective())
          < 1e-9 + 1e-11 * Math.abs(draw.objective()))) {
        return false;
      }
    }
    return true;
  }

  /** The model as sampling sees it. */
  public Model model() {
    return model;
  }

  public Plan plan() {
    return end.plan();
  }

  /** Draws are numbered chain after chain. */
  public Kept kept(int draw) {
    return checkpoint.read(draw / plan().kept(), draw % plan().kept());
  }

  public Draws draws() {
    return new Draws(plan().chains() * plan().kept(), plan().chains(), draw -> kept(draw).point());
  }

  /** Of all the transitions after warm-up. */
  public Tally tally() {
    return tally;
  }

  public long transitions() {
    return (long) draws().count() * plan().thin();
  }

  /** The divergences of a tally by what caused them, the commonest first. */
  public Map<String, Long> causes(Tally counts) {
    List<String> names = end.origin().components();
    Map<String, Long> causes = new LinkedHashMap<>();
    IntStream.rangeClosed(0, names.size())
        .filter(i -> counts.causes()[i] > 0)
        .boxed()
        .sorted(Comparator.comparingLong(i -> -counts.causes()[i]))
        .forEach(i -> causes.put(i < names.size() ? names.get(i) : "(bounds)", counts.causes()[i]));
    return causes;
  }

  /** Evaluations of the density, warm-up included. */
  public long evaluations() {
    return end.chains().stream().mapToLong(ChainState::evaluations).sum();
  }

  public List<Double> stepSizes() {
    return end.chains().stream().map(chain -> chain.step().size()).toList();
  }

  public List<Double> energyFractions() {
    return Arrays.stream(energyFractions).boxed().toList();
  }

  public int deepestTree() {
    return deepest;
  }

  @Override
  public void close() {
    checkpoint.close();
  }
}
