package demo;

import androidx.fragment.app.Fragment;
import androidx.fragment.app.FragmentManager;

/** The manager that is resuming this fragment cannot execute another transaction. Its child manager can. */
public class BusyManager extends Fragment {
  @Override public void onResume() {
    super.onResume();
    FragmentManager manager = getParentFragmentManager(); //-
    FragmentManager manager = getChildFragmentManager(); //+
    manager.popBackStackImmediate(); //? bug=alarm(onResume) fix=refuted
  }
}
