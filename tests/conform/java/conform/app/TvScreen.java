package conform.app;

import static conform.driver.Chance.*;

import android.os.Bundle;
import android.view.*;
import androidx.fragment.app.*;
import androidx.leanback.app.*;
import androidx.leanback.widget.*;
import java.util.List;

/** Shows Leanback's fragments, one after another. */
public class TvScreen extends FragmentActivity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    enlist(this::showNext);
    if (state == null) showNext();
  }

  private void showNext() {
    if (percent(85) && getSupportFragmentManager().findFragmentById(android.R.id.content) != null)
      return;
    Fragment next = percent(40) ? new Step() : percent(50) ? new Welcome() : new Grid();
    getSupportFragmentManager().beginTransaction().replace(android.R.id.content, next).commit();
  }

  public static class Step extends GuidedStepSupportFragment {
    @Override
    public int onProvideTheme() {
      return androidx.leanback.R.style.Theme_Leanback_GuidedStep;
    }

    @Override
    protected void onProvideFragmentTransitions() {}

    @Override
    public void onCreateActions(List<GuidedAction> actions, Bundle state) {
      List<GuidedAction> choices =
          List.of(new GuidedAction.Builder(getContext()).title("choice").build());
      actions.add(new GuidedAction.Builder(getContext()).title("menu").subActions(choices).build());
    }
  }

  public static class Welcome extends OnboardingSupportFragment {
    @Override
    protected int getPageCount() {
      return 1;
    }

    @Override
    protected CharSequence getPageTitle(int page) {
      return "title";
    }

    @Override
    protected CharSequence getPageDescription(int page) {
      return "description";
    }

    @Override
    protected View onCreateBackgroundView(LayoutInflater inflater, ViewGroup parent) {
      return null;
    }

    @Override
    protected View onCreateContentView(LayoutInflater inflater, ViewGroup parent) {
      return null;
    }

    @Override
    protected View onCreateForegroundView(LayoutInflater inflater, ViewGroup parent) {
      return null;
    }
  }

  public static class Grid extends VerticalGridSupportFragment {
    @Override
    public void onCreate(Bundle state) {
      super.onCreate(state);
      VerticalGridPresenter grid = new VerticalGridPresenter();
      grid.setNumberOfColumns(1);
      setGridPresenter(grid);
      ArrayObjectAdapter cards = new ArrayObjectAdapter(new Card());
      cards.add("card");
      setAdapter(cards);
      setOnItemViewClickedListener((holder, item, rowHolder, row) -> react(() -> getActivity()));
      setOnSearchClickedListener(view -> react(() -> getActivity()));
    }
  }

  private static final class Card extends Presenter {
    @Override
    public ViewHolder onCreateViewHolder(ViewGroup parent) {
      View card = new View(parent.getContext());
      card.setLayoutParams(new ViewGroup.LayoutParams(50, 50));
      return new ViewHolder(card);
    }

    @Override
    public void onBindViewHolder(ViewHolder holder, Object item) {}

    @Override
    public void onUnbindViewHolder(ViewHolder holder) {}
  }
}
