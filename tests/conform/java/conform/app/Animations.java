package conform.app;

import static conform.driver.Chance.*;

import android.animation.*;
import conform.driver.Action;
import conform.driver.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * An animator whose listeners come and go. As the rules assume, none is added twice or removed by
 * another.
 */
public final class Animations implements Action {
  private final ValueAnimator animator = ValueAnimator.ofInt(0, 1).setDuration(60);
  private final List<Listener> listeners = new ArrayList<>();

  public Animations() {
    // One that is left over would go on in a later run.
    Workers.atEnd(animator::cancel);
  }

  @Override
  public void act() throws Exception {
    oneOf(
        this::steer,
        this::steer,
        this::listen,
        () -> recent(listeners).act(),
        () -> animator.removeAllListeners(),
        () -> animator.removeAllUpdateListeners());
  }

  private void steer() throws Exception {
    oneOf(
        () -> animator.start(),
        () -> animator.cancel(),
        () -> animator.end(),
        () -> animator.reverse());
  }

  private void listen() {
    Listener listener = new Listener();
    listeners.add(listener);
    animator.addListener(listener);
    animator.addUpdateListener(listener);
  }

  private final class Listener extends AnimatorListenerAdapter
      implements ValueAnimator.AnimatorUpdateListener, Action {
    @Override
    public void act() throws Exception {
      oneOf(() -> animator.removeListener(this), () -> animator.removeUpdateListener(this));
    }

    @Override
    public void onAnimationUpdate(ValueAnimator from) {
      react(this);
    }

    @Override
    public void onAnimationCancel(Animator from) {
      react(this);
    }
  }
}
