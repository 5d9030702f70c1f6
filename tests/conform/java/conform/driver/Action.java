package conform.driver;

/** Not a Runnable, whose `run` would be recorded as a callback. */
public interface Action {
  void act() throws Exception;
}
