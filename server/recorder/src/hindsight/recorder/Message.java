package hindsight.recorder;

/** A call or a callback. It is also the frame of its thread's stack until it ends. */
final class Message {
  enum Kind {
    CALLBACK,
    CALLBACK_RETURN,
    /** A call of the framework's code, unless the receiver turns out to override the method. */
    VIRTUAL_CALL,
    /** A call of a static method, of a constructor, or with `super`. */
    FIXED_CALL,
    /** A call from the app to itself, which is no message. */
    INTERNAL_CALL
  }

  /** A primitive value, as it is written. Its box would be an object. */
  record Literal(String text) {}

  /** The result of a `void` method, and of one that has not returned. */
  static final Object NO_RESULT = new Object();

  Kind kind;

  /** Null for a static method and for a constructor. */
  final Object receiver;

  /** The class that a call names. */
  final String owner;

  final String method;
  final String descriptor;
  final Object[] arguments;
  Object result = NO_RESULT;
  Throwable thrown;

  /** Whether it is a callback inside this call that threw. */
  boolean passesOn;

  History history;
  int thread;
  Message parent;

  /** Whether any of the app's code has run inside it. */
  boolean entered;

  Message(
      Kind kind,
      Object receiver,
      String owner,
      String method,
      String descriptor,
      Object[] arguments) {
    this.kind = kind;
    this.receiver = receiver;
    this.owner = owner;
    this.method = method;
    this.descriptor = descriptor;
    this.arguments = arguments;
  }

  boolean isCall() {
    return kind != Kind.CALLBACK && kind != Kind.CALLBACK_RETURN;
  }

  /** A call that throws leaves no message, unless it got as far as running the app's code. */
  boolean isWritten() {
    return kind != Kind.INTERNAL_CALL && (thrown == null || !isCall() || entered);
  }

  int depth() {
    int depth = 0;
    for (Message around = parent; around != null; around = around.parent)
      depth += around.isWritten() ? 1 : 0;
    return depth;
  }
}
