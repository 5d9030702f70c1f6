package demo;

import androidx.fragment.app.FragmentActivity;
import androidx.lifecycle.Lifecycle;
import org.thirdparty.Jobs;

/** A late callback asks the lifecycle how far the activity is. */
public class AtLeast extends FragmentActivity {
  private StringBuilder model;

  @Override protected void onStart() {
    super.onStart();
    model = new StringBuilder();
    Jobs.later(() -> {
      if (!getLifecycle().getCurrentState().isAtLeast(Lifecycle.State.CREATED)) return; //-
      if (!getLifecycle().getCurrentState().isAtLeast(Lifecycle.State.STARTED)) return; //+
      model.append("late"); //? bug=alarm(onStart,onStop,run) fix=refuted
    });
  }

  @Override protected void onStop() {
    super.onStop();
    model = null;
  }
}
