package demo;

import android.app.AlertDialog;
import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.MenuItem;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import androidx.fragment.app.Fragment;

/** What correct fragments do all the time. None of it may raise an alarm. */
public class Ordinary extends Fragment {
  private TextView status;
  private Context host;

  @Override public void onAttach(Context context) {
    super.onAttach(context);
    host = requireContext(); //? refuted
  }

  @Override public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    View root = inflater.inflate(1, parent, false);
    status = new TextView(getContext());
    status.setText(getString(1)); //? refuted
    return root;
  }

  @Override public void onViewCreated(View view, Bundle state) {
    // Safe, but the proof needs facts that a chain of nested callbacks gives up.
    getChildFragmentManager().beginTransaction().replace(3, new Fragment()).commit(); //? unproved
  }

  @Override public void onResume() {
    super.onResume();
    getView().setEnabled(true); //? refuted
    status.setText("Ready"); //? refuted
    host.getPackageName(); //? refuted
    getActivity().getSupportFragmentManager().popBackStack(); //? refuted
    new AlertDialog.Builder(getActivity()).setTitle("Welcome").show(); //? refuted
  }

  @Override public boolean onOptionsItemSelected(MenuItem item) {
    getFragmentManager().beginTransaction().replace(3, new Fragment()).addToBackStack(null).commit(); //? refuted
    return true;
  }

  @Override public void onActivityResult(int request, int result, Intent data) {
    getActivity().setTitle(getString(3)); //? refuted
  }

  @Override public void onSaveInstanceState(Bundle state) {
    getResources(); //? refuted
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    status = null;
  }

  @Override public void onDetach() {
    super.onDetach();
    host = null;
  }
}
