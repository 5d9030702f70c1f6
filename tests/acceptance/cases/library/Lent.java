package demo;

import android.os.Bundle;
import android.view.View;
import android.view.ViewGroup;
import androidx.fragment.app.Fragment;

/** A button that a fragment moves into its activity's bar takes clicks after onDestroyView. */
public class Lent extends Fragment {
  private StringBuilder draft;

  public Lent() {
    super(1);
  }

  @Override public void onViewCreated(View root, Bundle state) {
    draft = new StringBuilder();
    View send = root.findViewById(2);
    send.setOnClickListener(button -> draft.length()); //? bug=alarm(onViewCreated,onDestroyView,onClick) fix=refuted
    ((ViewGroup) root).removeView(send); //-
    requireActivity().<ViewGroup>findViewById(3).addView(send); //-
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    draft = null;
  }
}
