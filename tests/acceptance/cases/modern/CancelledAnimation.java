package demo;

import android.animation.Animator;
import android.os.Bundle;
import android.view.View;
import androidx.fragment.app.Fragment;

/** cancel() tells the listener of the end at once, by when the view is forgotten. */
public class CancelledAnimation extends Fragment {
  private View hint;

  @Override public void onViewCreated(View view, Bundle state) {
    hint = view.findViewById(1);
    hint.animate().alpha(0).setListener(new Animator.AnimatorListener() {
      @Override public void onAnimationStart(Animator animator) {}
      @Override public void onAnimationCancel(Animator animator) {}
      @Override public void onAnimationRepeat(Animator animator) {}

      @Override public void onAnimationEnd(Animator animator) {
        hint.invalidate(); //? bug=alarm(onViewCreated,onDestroyView,onAnimationEnd) fix=refuted
      }
    }).start();
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    View fading = hint;
    hint = null;
    if (fading == null) return;
    fading.animate().setListener(null); //+
    fading.animate().cancel();
  }
}
