package conform.app.androidx;

import static conform.driver.Chance.*;

import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import android.view.*;
import androidx.fragment.app.Fragment;
import androidx.loader.app.LoaderManager;
import androidx.loader.content.Loader;
import conform.app.Widgets;
import conform.driver.Action;

/** A fragment with views, a menu and a loader, or with no view at all. */
public class Page extends Fragment implements LoaderManager.LoaderCallbacks<String>, Action {
  private final FragmentCalls calls = new FragmentCalls(this);
  private Loader<String> loader;

  public Page() {
    enlist(this);
    Dialect.register(this);
  }

  @Override
  public void act() throws Exception {
    if (percent(85)) calls.act();
    else
      oneOf(
          () -> getLoaderManager().initLoader(0, null, this),
          () -> getLoaderManager().restartLoader(0, null, this),
          () -> loader.getContext());
  }

  @Override
  public void onCreate(Bundle state) {
    super.onCreate(state);
    setHasOptionsMenu(true);
    react(this);
  }

  @Override
  public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    react(this);
    if (!isInLayout() && percent(15)) return null;
    View root = inflater.inflate(Widgets.anyLayout(), parent, false);
    new Widgets(getActivity(), root, this);
    if (percent(40)) registerForContextMenu(root.findViewById(conform.app.R.id.badge));
    return root;
  }

  @Override
  public void onAttach(Context context) {
    super.onAttach(context);
    react(this);
  }

  @Override
  public void onViewCreated(View view, Bundle state) {
    super.onViewCreated(view, state);
    react(this);
  }

  @Override
  public void onActivityCreated(Bundle state) {
    super.onActivityCreated(state);
    react(this);
  }

  @Override
  public void onStart() {
    super.onStart();
    calls.noteStart();
    react(this);
  }

  @Override
  public void onResume() {
    super.onResume();
    react(this);
  }

  @Override
  public void onPause() {
    super.onPause();
    react(this);
  }

  @Override
  public void onSaveInstanceState(Bundle state) {
    super.onSaveInstanceState(state);
    react(this);
  }

  @Override
  public void onStop() {
    super.onStop();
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

  @Override
  public void onDetach() {
    super.onDetach();
    react(this);
  }

  @Override
  public void onActivityResult(int request, int result, Intent data) {
    super.onActivityResult(request, result, data);
    react(this);
  }

  @Override
  public void onCreateOptionsMenu(Menu menu, MenuInflater inflater) {
    menu.add("item");
  }

  @Override
  public boolean onOptionsItemSelected(MenuItem item) {
    react(this);
    return false;
  }

  @Override
  public void onCreateContextMenu(ContextMenu menu, View view, ContextMenu.ContextMenuInfo info) {
    menu.add("item");
  }

  @Override
  public Loader<String> onCreateLoader(int id, Bundle arguments) {
    loader =
        new Loader<>(getActivity()) {
          @Override
          protected void onStartLoading() {
            enlist(() -> deliverResult("result"));
            react(() -> deliverResult("result"));
          }
        };
    return loader;
  }

  @Override
  public void onLoadFinished(Loader<String> from, String result) {
    react(calls::ask);
  }

  @Override
  public void onLoaderReset(Loader<String> from) {}
}
