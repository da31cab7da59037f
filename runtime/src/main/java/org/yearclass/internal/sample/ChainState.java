package org.yearclass.internal.sample;

import java.util.List;
import java.util.function.UnaryOperator;
import org.yearclass.internal.mcmc.StepSize;

/**
 * All that a chain needs to go on, since its random numbers depend only on the iteration.
 *
 * @param point where it is, in the metric's whitened coordinates
 * @param history the warm-up draws that the metric is still to learn from, likewise
 * @param evaluations of the density so far, warm-up included
 * @param sinceKept the tally of the iterations since the last draw was kept
 */
record ChainState(
    double[] point, StepSize step, List<double[]> history, long evaluations, Tally sinceKept) {
  /** Under another metric, with tuning begun afresh. The older half of the history is dropped. */
  ChainState converted(UnaryOperator<double[]> convert) {
    return new ChainState(
        convert.apply(point),
        step.settled(),
        history.subList(history.size() / 2, history.size()).stream().map(convert).toList(),
        evaluations,
        sinceKept);
  }
}
