package conform.app;

import static conform.driver.Chance.*;

import android.animation.AnimatorListenerAdapter;
import android.app.Activity;
import android.text.*;
import android.view.*;
import android.widget.*;
import androidx.recyclerview.widget.*;
import androidx.viewpager.widget.ViewPager;
import butterknife.internal.DebouncingOnClickListener;
import butterknife.internal.Utils;
import conform.driver.Action;
import conform.driver.Run;
import java.util.ArrayList;
import java.util.List;

/** The views of one layout. Their listeners let these views act, or the screen that owns them. */
public final class Widgets implements Action {
  private final Activity activity;

  /** Null if the views are looked up in the activity. */
  private final View root;

  private final Action owner;
  private final List<Action> actions = new ArrayList<>();

  public Widgets(Activity activity, View root, Action owner) {
    this.activity = activity;
    this.root = root;
    this.owner = owner;
    wireBadge(find(R.id.badge));
    if (find(R.id.box) instanceof CheckBox box) wireButtons(find(R.id.button), box);
    else if (find(R.id.text) instanceof EditText text)
      wireInputs(text, (SeekBar) find(R.id.slider), (SurfaceView) find(R.id.surface));
    else if (find(R.id.list) instanceof ListView list)
      wireLists(list, (Spinner) find(R.id.spinner));
    else wirePages((RecyclerView) find(R.id.recycler), (ViewPager) find(R.id.pager));
    enlist(this);
  }

  public static int anyLayout() {
    return among(
        List.of(
            R.layout.buttons, R.layout.buttons, R.layout.inputs, R.layout.lists, R.layout.pages));
  }

  @Override
  public void act() throws Exception {
    oneOf(actions.toArray(new Action[0]));
  }

  private View find(int id) {
    return root == null ? activity.findViewById(id) : root.findViewById(id);
  }

  private boolean respond() {
    react(percent(50) ? this : owner);
    return percent(30);
  }

  /** Sets a listener now, and lets later acts replace it or take it away. */
  private void listen(Action set, Action clear) {
    try {
      set.act();
    } catch (Exception error) {
      throw new IllegalStateException(error);
    }
    actions.add(() -> oneOf(set, clear));
  }

  private void wireBadge(View badge) {
    Runnable posted = () -> respond();
    listen(() -> badge.setOnClickListener(view -> respond()), () -> badge.setOnClickListener(null));
    listen(
        () -> badge.setOnTouchListener((view, event) -> respond()),
        () -> badge.setOnTouchListener(null));
    actions.add(
        () ->
            oneOf(
                () -> badge.post(posted),
                () -> badge.postDelayed(posted, 100),
                () -> badge.removeCallbacks(posted)));
    actions.add(
        () ->
            oneOf(
                () -> badge.getContext(),
                () -> animate(badge),
                () -> badge.performClick(),
                () -> badge.setEnabled(percent(50))));
  }

  private void animate(View view) throws Exception {
    oneOf(
        () ->
            Run.endedWithRun(view.animate())
                .alpha(0.5f)
                .setDuration(60)
                .withEndAction(() -> {})
                .start(),
        () ->
            Run.endedWithRun(view.animate())
                .scaleX(2)
                .setListener(new AnimatorListenerAdapter() {}),
        () -> view.animate().setListener(null),
        () -> view.animate().cancel());
  }

  private void wireButtons(View button, CheckBox box) {
    listen(
        () -> button.setOnClickListener(view -> respond()), () -> button.setOnClickListener(null));
    listen(
        () -> button.setOnLongClickListener(view -> respond()),
        () -> button.setOnLongClickListener(null));
    listen(
        () -> box.setOnCheckedChangeListener((view, checked) -> respond()),
        () -> box.setOnCheckedChangeListener(null));
    actions.add(
        () ->
            oneOf(
                () -> button.setEnabled(percent(50)),
                () -> button.callOnClick(),
                () -> button.performLongClick()));
    actions.add(
        () ->
            oneOf(() -> box.setChecked(percent(50)), () -> box.toggle(), () -> box.performClick()));
    if (root != null) {
      Utils.findRequiredView(root, R.id.bound, "bound")
          .setOnClickListener(
              new DebouncingOnClickListener() {
                @Override
                public void doClick(View view) {
                  respond();
                }
              });
    }
  }

  private void wireInputs(EditText text, SeekBar slider, SurfaceView surface) {
    listen(
        () -> text.setOnKeyListener((view, code, event) -> respond()),
        () -> text.setOnKeyListener(null));
    listen(
        () -> text.setOnFocusChangeListener((view, focused) -> respond()),
        () -> text.setOnFocusChangeListener(null));
    listen(
        () -> slider.setOnSeekBarChangeListener(new Listener()),
        () -> slider.setOnSeekBarChangeListener(null));
    List<Listener> added = new ArrayList<>();
    listen(
        () -> text.addTextChangedListener(fresh(added)),
        () -> text.removeTextChangedListener(recent(added)));
    listen(
        () -> surface.getHolder().addCallback(fresh(added)),
        () -> surface.getHolder().removeCallback(recent(added)));
    actions.add(
        () ->
            oneOf(
                () -> text.setText("text"),
                () -> text.requestFocus(),
                () -> text.clearFocus(),
                () -> slider.setProgress(below(100))));
  }

  private void wireLists(ListView list, Spinner spinner) {
    Adapters.Rows rows = new Adapters.Rows(activity);
    list.setAdapter(rows);
    spinner.setAdapter(rows);
    listen(
        () -> list.setOnItemClickListener((parent, view, position, id) -> respond()),
        () -> list.setOnItemClickListener(null));
    listen(
        () -> list.setOnItemLongClickListener((parent, view, position, id) -> respond()),
        () -> list.setOnItemLongClickListener(null));
    listen(
        () -> spinner.setOnItemSelectedListener(new Listener()),
        () -> spinner.setOnItemSelectedListener(null));
    actions.add(
        () ->
            oneOf(
                rows,
                () -> spinner.setSelection(below(2)),
                () -> spinner.getSelectedItem(),
                () -> list.performItemClick(null, 0, 0)));
  }

  private void wirePages(RecyclerView recycler, ViewPager pager) {
    Adapters.Holders holders = new Adapters.Holders();
    Adapters.Pages pages = new Adapters.Pages();
    recycler.setLayoutManager(new LinearLayoutManager(activity));
    recycler.setAdapter(holders);
    pager.setAdapter(pages);
    listen(
        () -> recycler.addOnScrollListener(new RecyclerView.OnScrollListener() {}),
        () -> recycler.clearOnScrollListeners());
    actions.add(() -> oneOf(holders, pages, () -> pager.setCurrentItem(below(2), false)));
  }

  private Listener fresh(List<Listener> added) {
    Listener listener = new Listener();
    added.add(listener);
    return listener;
  }

  private final class Listener
      implements TextWatcher,
          SeekBar.OnSeekBarChangeListener,
          AdapterView.OnItemSelectedListener,
          SurfaceHolder.Callback {
    @Override
    public void beforeTextChanged(CharSequence text, int start, int count, int after) {
      respond();
    }

    @Override
    public void onTextChanged(CharSequence text, int start, int before, int count) {
      respond();
    }

    @Override
    public void afterTextChanged(Editable text) {
      respond();
    }

    @Override
    public void onProgressChanged(SeekBar slider, int progress, boolean fromUser) {
      respond();
    }

    @Override
    public void onStartTrackingTouch(SeekBar slider) {
      respond();
    }

    @Override
    public void onStopTrackingTouch(SeekBar slider) {
      respond();
    }

    @Override
    public void onItemSelected(AdapterView<?> parent, View view, int position, long id) {
      respond();
    }

    @Override
    public void onNothingSelected(AdapterView<?> parent) {
      respond();
    }

    @Override
    public void surfaceCreated(SurfaceHolder holder) {
      respond();
    }

    @Override
    public void surfaceChanged(SurfaceHolder holder, int format, int width, int height) {
      respond();
    }

    @Override
    public void surfaceDestroyed(SurfaceHolder holder) {
      respond();
    }
  }
}
