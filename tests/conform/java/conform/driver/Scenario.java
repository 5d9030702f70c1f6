package conform.driver;

/** The world outside the app, for one run. */
interface Scenario {
  /** One event of the system or of the user. */
  void step() throws Exception;

  /** Leaves nothing that would reach into the next run. */
  default void end() throws Exception {}
}
