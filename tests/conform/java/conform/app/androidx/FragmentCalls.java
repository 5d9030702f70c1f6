package conform.app.androidx;

import static conform.driver.Chance.*;

import android.content.Intent;
import androidx.fragment.app.Fragment;
import conform.app.R;
import conform.driver.Action;

/** What any fragment may do. */
final class FragmentCalls implements Action {
  private final Fragment fragment;
  private final Transactions siblings;
  private final Transactions children;

  FragmentCalls(Fragment fragment) {
    this.fragment = fragment;
    siblings = new Transactions(() -> Dialect.manager(fragment), R.id.container);
    children = new Transactions(() -> fragment.getChildFragmentManager(), 0);
  }

  @Override
  public void act() throws Exception {
    oneOf(this::ask, this::ask, this::start, () -> Dialect.act(fragment), () -> Dialect.act(fragment), () -> oneOf(siblings, children, () -> fragment.setRetainInstance(true)));
  }

  void ask() throws Exception {
    oneOf(() -> fragment.isAdded(), () -> fragment.isResumed(), () -> fragment.isVisible(), () -> fragment.isStateSaved(),
        () -> fragment.getActivity(), () -> fragment.getContext(), () -> fragment.getView(), () -> fragment.getFragmentManager(),
        () -> fragment.getResources(), () -> fragment.getString(R.string.word), () -> fragment.getText(R.string.word));
  }

  private void start() throws Exception {
    oneOf(() -> fragment.startActivity(new Intent("view")), () -> fragment.startActivityForResult(new Intent("pick"), 1),
        () -> fragment.requestPermissions(new String[] {"camera"}, 2), () -> {
          if (fragment.getHost() == null)
            fragment.startIntentSenderForResult(null, 3, null, 0, 0, 0, null);
        });
  }
}
