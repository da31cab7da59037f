package org.yearclass.internal.results;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.yearclass.internal.fit.Problem;
import org.yearclass.internal.sample.Kept;
import org.yearclass.internal.sample.Plan;
import org.yearclass.internal.sample.Sample;
import org.yearclass.internal.sample.Tally;
import org.yearclass.internal.sample.Verdict;
import org.yearclass.internal.text.Diagnostic;

/** The files that describe a run of chains. */
public final class SampleFiles {
  private static final int FORMAT = 1;

  private SampleFiles() {}

  /** Stages {@code sampler.csv}, and then {@code sample.json}. */
  public static void stage(
      ResultFolder folder,
      Problem problem,
      Sample sample,
      Verdict verdict,
      List<Diagnostic> warnings,
      Run run) {
    Plan plan = sample.plan();
    folder.stage(
        "sampler.csv",
        DrawFiles.byDraw(
            sample.draws(),
            List.of("objective", "energy", "tree_depth", "acceptance", "divergences", "causes"),
            (csv, index) -> {
              Kept draw = sample.kept(index);
              Tally tally = draw.tally();
              csv.numbers(
                      draw.objective(),
                      draw.energy(),
                      draw.depth(),
                      tally.acceptance() / plan.thin(),
                      tally.divergences())
                  .text(String.join(" ", sample.causes(tally).keySet()));
            }));
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("sampler", plan.method().name().toLowerCase(Locale.ROOT));
    settings.put("chains", plan.chains());
    settings.put("draws", sample.draws().count());
    settings.put("warmup", plan.warmup());
    settings.put("thin", plan.thin());
    settings.put("acceptance", plan.acceptance());
    settings.put("seed", plan.seed());
    boolean nuts = plan.method() == Plan.Method.NUTS;
    Tally tally = sample.tally();
    Map<String, Object> json = run.opening(FORMAT, problem);
    json.put("settings", settings);
    json.put("checks_passed", verdict.doubts().isEmpty());
    json.put("max_rhat", verdict.maxRhat());
    json.put("min_ess_bulk", verdict.minBulkSize());
    json.put("min_ess_tail", verdict.minTailSize());
    json.put("transitions", sample.transitions());
    json.put("divergences", tally.divergences());
    json.put("divergences_by_cause", sample.causes(tally));
    json.put("cut_short", tally.cutShort());
    json.put("max_tree_depth", sample.deepestTree());
    json.put("at_depth_limit", tally.saturated());
    json.put("e_bfmi", sample.energyFractions());
    json.put("step_sizes", sample.stepSizes());
    json.put("acceptance", tally.acceptance() / sample.transitions());
    json.put("gradients", nuts ? sample.evaluations() : 0);
    json.put("evaluations", sample.evaluations());
    run.close(json, problem, warnings, folder);
    folder.stage("sample.json", Json.of(json));
  }

  /** Stages {@code forecast.json}, for a forecast on draws that were made earlier. */
  public static void stageForecast(
      ResultFolder folder,
      Problem problem,
      Path source,
      long seed,
      List<Diagnostic> warnings,
      Run run) {
    Map<String, Object> json = run.opening(FORMAT, problem);
    json.put("draws_from", source.toString());
    json.put("seed", seed);
    run.close(json, problem, warnings, folder);
    folder.stage("forecast.json", Json.of(json));
  }
}
