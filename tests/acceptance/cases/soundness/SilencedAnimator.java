package demo;

import android.animation.Animator;
import android.animation.AnimatorListenerAdapter;
import android.animation.ValueAnimator;
import android.app.Activity;

/** An animator that has lost its listeners tells none of its end. */
public class SilencedAnimator extends Activity {
  @Override protected void onResume() {
    super.onResume();
    Fade fade = new Fade();
    ValueAnimator animator = ValueAnimator.ofFloat(0, 1);
    animator.addListener(fade);
    animator.start();
    fade.label = "fading";
    animator.removeAllListeners(); //+
    animator.cancel();
    setTitle(fade.label.trim()); //? bug=alarm(onResume,onAnimationEnd) fix=refuted
  }

  static class Fade extends AnimatorListenerAdapter {
    String label;

    @Override public void onAnimationEnd(Animator animation) { label = null; }
  }
}
