package hindsight.recorder;

import hindsight.recorder.Message.Kind;

/**
 * What the rewritten classes call; not for tests. A frame is null if nothing is recorded for it.
 */
public final class Hooks {
  static volatile History history;

  private Hooks() {}

  public static Object call(
      Object receiver,
      Object[] arguments,
      String owner,
      String method,
      String descriptor,
      String kind) {
    History now = history;
    return now == null
        ? null
        : now.begin(
            new Message(Kind.valueOf(kind), receiver, owner, method, descriptor, arguments));
  }

  public static Object callback(
      Object receiver, Object[] arguments, String method, String descriptor, boolean inherited) {
    History now = history;
    return now == null
        ? null
        : now.beginCallback(
            new Message(Kind.CALLBACK, receiver, null, method, descriptor, arguments), inherited);
  }

  public static void returned(Object frame) {
    returned(Message.NO_RESULT, frame);
  }

  public static void returned(Object result, Object frame) {
    if (frame instanceof Message message) message.history.end(message, result, null);
  }

  public static void threw(Throwable thrown, Object frame) {
    if (frame instanceof Message message) message.history.end(message, Message.NO_RESULT, thrown);
  }

  public static Object lambda(Object lambda) {
    return Lambda.recorded(lambda);
  }

  public static Object literal(boolean value) {
    return new Message.Literal(Boolean.toString(value));
  }

  public static Object literal(long value) {
    return new Message.Literal(Long.toString(value));
  }

  /** Rules have no fractions. */
  public static Object literal(double value) {
    return new Message.Literal("_");
  }
}
