package org.yearclass.internal.jobs;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.yearclass.internal.tape.Parallel;

/**
 * Shares jobs among threads. A job runs on one thread, so its result does not depend on their
 * number.
 */
public record Runner(int threads, BiConsumer<Integer, Integer> progress) {
  /** The results in the order of the jobs. A job that fails does not stop the rest. */
  public List<Result> run(List<Job> jobs) {
    return run(jobs.size(), jobs::get);
  }

  /** As {@link #run(List)}, with each job made only when its turn comes. */
  public List<Result> run(int count, IntFunction<Job> jobs) {
    Result[] results = new Result[count];
    AtomicInteger done = new AtomicInteger();
    Parallel.each(
        count,
        threads,
        () -> {
          Worker worker = new Worker();
          return i -> {
            results[i] = worker.run(jobs.apply(i));
            progress.accept(done.incrementAndGet(), count);
          };
        });
    return List.of(results);
  }

  /** One job that all the others rest on, so that its failure is an error. */
  public Result base(Job job) {
    return new Worker().run(job).orThrow();
  }
}
