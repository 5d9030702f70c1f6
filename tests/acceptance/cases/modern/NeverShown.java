package demo;

import android.os.Bundle;
import android.view.View;
import android.widget.TextView;
import androidx.fragment.app.Fragment;

/** After a rotation, a fragment on the back stack is made anew and gets no view. The next rotation saves it. */
public class NeverShown extends Fragment {
  private TextView draft;

  @Override public void onViewCreated(View view, Bundle state) {
    draft = view.findViewById(1);
  }

  @Override public void onResume() {
    super.onResume();
    if (getView() != null) draft.requestFocus(); //? refuted
  }

  @Override public void onSaveInstanceState(Bundle state) {
    if (getView() == null) return; //+
    state.putCharSequence("draft", draft.getText()); //? bug=alarm(onSaveInstanceState) fix=refuted
  }
}
