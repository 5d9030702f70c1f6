package hindsight.recorder;

import hindsight.recorder.Message.Kind;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The messages of all threads in one order, and the stack of each thread. It never calls the app's
 * code.
 */
final class History {
  /**
   * Rules of the form `ci t.join() returns` speak of the moment that such a call is done waiting.
   */
  private static final Set<String> WAITING =
      Set.of("join", "get", "await", "acquire", "take", "lock", "wait");

  private final List<Message> messages = new ArrayList<>();
  private final Map<Thread, Integer> threads =
      new IdentityHashMap<>(Map.of(Thread.currentThread(), 0));
  private final Map<Thread, Message> innermost = new IdentityHashMap<>();
  private final Map<Object, List<String>> exemptions = new IdentityHashMap<>();

  synchronized Message begin(Message message) {
    message.history = this;
    message.thread = threads.computeIfAbsent(Thread.currentThread(), thread -> threads.size());
    message.parent = innermost.put(Thread.currentThread(), message);
    if (message.parent != null) message.parent.entered = true;
    if (message.kind != Kind.INTERNAL_CALL) messages.add(message);
    return message;
  }

  /**
   * Null if it is the app that calls the method. An inherited one is the framework's code, behind
   * an added override.
   */
  synchronized Message beginCallback(Message callback, boolean inherited) {
    Message call = innermost.get(Thread.currentThread());
    boolean direct =
        call != null
            && call.isCall()
            && call.receiver == callback.receiver
            && call.method.equals(callback.method)
            && call.descriptor.equals(callback.descriptor)
            && (inherited || call.kind != Kind.FIXED_CALL && !call.entered);
    if (!direct) return begin(callback);
    if (!inherited) call.kind = Kind.INTERNAL_CALL;
    return null;
  }

  synchronized void end(Message message, Object result, Throwable thrown) {
    innermost.put(Thread.currentThread(), message.parent);
    message.thrown = thrown;
    if (thrown != null && message.parent != null && message.parent.isCall())
      message.parent.passesOn = true;
    if (message.isCall()) {
      message.result = result;
      if (message.isWritten() && !message.entered && WAITING.contains(message.method))
        messages.add(messages.remove(messages.lastIndexOf(message)));
    } else if (thrown == null) {
      Message returned =
          new Message(
              Kind.CALLBACK_RETURN,
              message.receiver,
              null,
              message.method,
              message.descriptor,
              message.arguments);
      returned.result = result;
      returned.thread = message.thread;
      returned.parent = message.parent;
      messages.add(returned);
    }
  }

  synchronized void exempt(Object object, List<String> rules) {
    exemptions.computeIfAbsent(object, key -> new ArrayList<>()).addAll(rules);
  }

  /** The whole history, then one that ends in each call that threw. */
  synchronized List<String> texts() {
    Notation notation = new Notation(exemptions);
    List<String> texts = new ArrayList<>();
    StringBuilder lines = new StringBuilder();
    for (Message message : messages) {
      if (message.thrown != null
          && message.isCall()
          && message.kind != Kind.INTERNAL_CALL
          && !message.passesOn) {
        String last = notation.line(message, message.thrown);
        texts.add(notation.declarations() + lines + last);
      }
      if (message.isWritten()) lines.append(notation.line(message, null));
    }
    texts.add(0, notation.declarations() + lines);
    return texts;
  }
}
