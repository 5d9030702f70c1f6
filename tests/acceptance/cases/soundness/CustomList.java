package demo;

import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import androidx.fragment.app.ListFragment;

/** Only the standard layout of a ListFragment has a view for the text of an empty list. */
public class CustomList extends ListFragment {
  @Override public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    return inflater.inflate(1, parent, false); //-
    return super.onCreateView(inflater, parent, state); //+
  }

  @Override public void onViewCreated(View view, Bundle state) {
    setEmptyText("No plants"); //? bug=alarm(onCreateView,onViewCreated) fix=refuted
  }
}
