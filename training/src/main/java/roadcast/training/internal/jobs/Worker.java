package roadcast.training.internal.jobs;

import roadcast.training.Listener;

/** Something that runs one job at a time. */
interface Worker extends AutoCloseable {
  /** Returns when the job is done, and throws if it is not. */
  void run(Job job, Listener listener);

  @Override
  default void close() {}
}
