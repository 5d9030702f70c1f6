package demo;

import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import android.widget.CheckBox;
import android.widget.TextView;
import androidx.fragment.app.Fragment;

/** A box in a fragment's own view stops with that view. One in the activity's view does not. */
public class Toggled extends Fragment {
  private TextView status;

  @Override public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    View root = inflater.inflate(1, parent, false);
    status = new TextView(getContext());
    CheckBox box = requireActivity().findViewById(2); //-
    CheckBox box = root.findViewById(2); //+
    box.setOnCheckedChangeListener((button, checked) -> {
      status.setText("Changed"); //? bug=alarm(onCreateView,onDestroyView,onCheckedChanged) fix=refuted
    });
    return root;
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    status = null;
  }
}
