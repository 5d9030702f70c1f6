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
  private boolean started;

  FragmentCalls(Fragment fragment) {
    this.fragment = fragment;
    siblings = new Transactions(() -> Dialect.manager(fragment), R.id.container);
    children = new Transactions(() -> fragment.getChildFragmentManager(), 0);
  }

  @Override
  public void act() throws Exception {
    oneOf(
        this::ask,
        this::ask,
        this::start,
        () -> Dialect.act(fragment),
        () -> Dialect.act(fragment),
        () -> oneOf(this::transact, this::transact, this::nest, this::retain));
  }

  void ask() throws Exception {
    oneOf(
        () -> fragment.isAdded(),
        () -> fragment.isResumed(),
        () -> fragment.isVisible(),
        () -> fragment.isStateSaved(),
        () -> fragment.getActivity(),
        () -> fragment.getContext(),
        () -> fragment.getView(),
        () -> fragment.getFragmentManager(),
        () -> fragment.getResources(),
        () -> fragment.getString(R.string.word),
        () -> fragment.getText(R.string.word));
  }

  void noteStart() {
    started = true;
  }

  /** The rules assume that a fragment whose own transaction was pending at onStop commits none. */
  private void transact() throws Exception {
    if (started || fragment.getHost() == null || !fragment.isStateSaved()) siblings.act();
  }

  private void requestPermission() {
    if (fragment.getHost() == null || fragment.isResumed())
      fragment.requestPermissions(new String[] {"camera"}, 2);
  }

  /**
   * The platform crashes if a fragment makes a child manager, or is retained, while it is being
   * destroyed.
   */
  private void nest() throws Exception {
    if (fragment.getHost() == null || fragment.isResumed()) children.act();
  }

  private void retain() {
    if (fragment.isResumed()) fragment.setRetainInstance(true);
  }

  private void start() throws Exception {
    oneOf(
        () -> fragment.startActivity(new Intent("view")),
        () -> fragment.startActivityForResult(new Intent("pick"), 1),
        this::requestPermission,
        () -> {
          if (fragment.getHost() == null)
            fragment.startIntentSenderForResult(null, 3, null, 0, 0, 0, null);
        });
  }
}
