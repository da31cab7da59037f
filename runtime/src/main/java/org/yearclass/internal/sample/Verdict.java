package org.yearclass.internal.sample;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.yearclass.internal.draws.Projection;
import org.yearclass.internal.draws.Summary;
import org.yearclass.internal.mcmc.Nuts;
import org.yearclass.internal.model.Estimated;
import org.yearclass.internal.text.Diagnostic;
import org.yearclass.internal.text.Message;
import org.yearclass.internal.text.Words;

/**
 * Whether a run can be trusted, judged on its parameters.
 *
 * @param doubts the checks that failed, each with what to try next
 * @param notices what is worth knowing but fails no check
 */
public record Verdict(
    double maxRhat,
    double minBulkSize,
    double minTailSize,
    List<Diagnostic> doubts,
    List<Diagnostic> notices) {
  static final double MOST_RHAT = 1.01;
  private static final double LEAST_SIZE = 400;
  private static final double MOST_DIVERGENT = 0.01;
  private static final double LEAST_ENERGY_FRACTION = 0.2;

  /** An R-hat above this is not cured by a few times more draws. */
  static final double HOPELESS_RHAT = 1.1;

  /** Draws this large, or this near a bound, are heading for the limits of floating point. */
  private static final double EXTREME = 1e150;

  public static Verdict of(Sample sample, Projection projection) {
    List<Estimated> cells = sample.model().parameters().estimated();
    Function<Estimated, Summary> summary =
        cell -> projection.summary(cell.parameter(), cell.cell());
    List<Summary> all = cells.stream().map(summary).toList();
    Verdict verdict =
        new Verdict(
            all.stream().mapToDouble(Summary::rhat).max().orElseThrow(),
            all.stream().mapToDouble(Summary::bulkSize).min().orElseThrow(),
            all.stream().mapToDouble(Summary::tailSize).min().orElseThrow(),
            new ArrayList<>(),
            new ArrayList<>());
    Map<Message, List<Estimated>> failing = new TreeMap<>();
    for (Estimated cell : cells) {
      failure(cell, summary.apply(cell))
          .ifPresent(kind -> failing.computeIfAbsent(kind, key -> new ArrayList<>()).add(cell));
    }
    failing.forEach(
        (kind, some) ->
            verdict.doubts.add(
                kind.at(some.get(0).span(), Estimated.names(some), 4L * sample.draws().count())));
    verdict.judgeTransitions(sample);
    verdict.doubts.addAll(projection.failures());
    return verdict;
  }

  private static Optional<Message> failure(Estimated cell, Summary summary) {
    double least = summary.quantile(0);
    double most = summary.quantile(1);
    double room = Math.min(cell.bounds().room(least), cell.bounds().room(most));
    if (Math.max(-least, most) > EXTREME || room > 0 && room < 1 / EXTREME) {
      return Optional.of(Message.DRAWS_RUN_AWAY);
    } else if (summary.isConstant() && summary.sd() == 0 || summary.rhat() > HOPELESS_RHAT) {
      return Optional.of(Message.CHAINS_DISAGREE);
    }
    boolean enough =
        summary.rhat() <= MOST_RHAT
            && summary.bulkSize() >= LEAST_SIZE
            && summary.tailSize() >= LEAST_SIZE;
    return enough ? Optional.empty() : Optional.of(Message.TOO_FEW_DRAWS);
  }

  private void judgeTransitions(Sample sample) {
    Tally tally = sample.tally();
    double share = (double) tally.divergences() / sample.transitions();
    if (share > 0) {
      List<String> causes = new ArrayList<>();
      sample.causes(tally).forEach((name, count) -> causes.add("`" + name + "` (" + count + ")"));
      (share > MOST_DIVERGENT ? doubts : notices)
          .add(
              Message.DIVERGENCES.at(
                  null,
                  tally.divergences(),
                  sample.transitions(),
                  Words.number(100 * share, 2),
                  Words.list(causes)));
    }
    if (tally.saturated() > 0.01 * sample.transitions()) {
      notices.add(Message.DEEP_TREES.at(null, tally.saturated(), Nuts.DEEPEST_TREE));
    }
    double fraction = Collections.min(sample.energyFractions());
    if (fraction < LEAST_ENERGY_FRACTION) {
      doubts.add(Message.LOW_ENERGY.at(null, Words.number(fraction, 2)));
    }
  }
}
