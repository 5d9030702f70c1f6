package conform.app.androidx;

import static conform.driver.Chance.*;

import android.os.Bundle;
import android.view.*;
import android.widget.ListView;
import androidx.fragment.app.ListFragment;
import conform.app.Adapters;
import conform.app.R;
import conform.driver.Action;

public class Listing extends ListFragment implements Action {
  private final FragmentCalls calls = new FragmentCalls(this);

  public Listing() {
    enlist(this);
  }

  @Override
  public void act() throws Exception {
    oneOf(
        calls,
        () -> getListView(),
        () -> setEmptyText("empty"),
        () -> setListShown(true),
        () -> setListShownNoAnimation(true),
        () -> setSelection(0),
        () -> getSelectedItemPosition(),
        () -> getSelectedItemId());
  }

  @Override
  public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    react(this);
    return percent(50)
        ? super.onCreateView(inflater, parent, state)
        : inflater.inflate(R.layout.own_list, parent, false);
  }

  @Override
  public void onViewCreated(View view, Bundle state) {
    super.onViewCreated(view, state);
    setListAdapter(new Adapters.Rows(getActivity()));
    react(this);
  }

  @Override
  public void onListItemClick(ListView list, View row, int position, long id) {
    react(this);
  }

  @Override
  public void onDestroyView() {
    super.onDestroyView();
    react(this);
  }

  @Override
  public void onDestroy() {
    super.onDestroy();
    react(this);
  }
}
