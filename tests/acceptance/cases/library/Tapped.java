package demo;

import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import androidx.fragment.app.Fragment;

/** A listener on a fragment's own view may use what onDestroyView clears. */
public class Tapped extends Fragment {
  private TextView status;

  @Override public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    View root = inflater.inflate(1, parent, false);
    status = new TextView(getContext());
    root.findViewById(2).setOnClickListener(button -> {
      status.setText("Sent"); //? refuted
      requireActivity(); //? refuted
    });
    return root;
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    status = null;
  }
}
