package demo;

import android.os.Bundle;
import android.view.View;
import androidx.fragment.app.Fragment;

/** onActivityCreated uses up what was prepared. It comes once for each view, and so more often than onCreate. */
public class OncePerView extends Fragment {
  private StringBuilder draft;

  @Override public void onCreate(Bundle state) {
    super.onCreate(state);
    draft = new StringBuilder(); //-
  }

  @Override public View onCreateView(android.view.LayoutInflater inflater, android.view.ViewGroup parent, Bundle state) {
    draft = new StringBuilder(); //+
    return inflater.inflate(1, parent, false);
  }

  @Override public void onActivityCreated(Bundle state) {
    super.onActivityCreated(state);
    draft.append("shown"); //? bug=alarm(onActivityCreated,onDestroyView,onActivityCreated) fix=refuted
    draft = null;
  }
}
