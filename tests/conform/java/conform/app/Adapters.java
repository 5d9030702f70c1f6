package conform.app;

import static conform.driver.Chance.*;

import android.content.Context;
import android.view.View;
import android.view.ViewGroup;
import android.widget.BaseAdapter;
import androidx.recyclerview.widget.RecyclerView;
import androidx.viewpager.widget.PagerAdapter;
import conform.driver.Action;

/** Adapters that may be empty, and that act by changing their size. */
public final class Adapters {
  private Adapters() {}

  private static int anyCount() {
    return percent(30) ? 0 : 2;
  }

  private static View row(Context context) {
    View row = new View(context);
    row.setMinimumHeight(30);
    return row;
  }

  public static final class Rows extends BaseAdapter implements Action {
    private final Context context;
    private int count = anyCount();

    public Rows(Context context) {
      this.context = context;
    }

    @Override
    public void act() {
      count = anyCount();
      notifyDataSetChanged();
    }

    @Override
    public int getCount() {
      return count;
    }

    @Override
    public Object getItem(int position) {
      return "row";
    }

    @Override
    public long getItemId(int position) {
      return position;
    }

    @Override
    public View getView(int position, View recycled, ViewGroup parent) {
      return recycled != null ? recycled : row(context);
    }
  }

  static final class Holders extends RecyclerView.Adapter<RecyclerView.ViewHolder>
      implements Action {
    private int count = anyCount();

    @Override
    public void act() {
      count = anyCount();
      notifyDataSetChanged();
    }

    @Override
    public int getItemCount() {
      return count;
    }

    @Override
    public RecyclerView.ViewHolder onCreateViewHolder(ViewGroup parent, int type) {
      return new RecyclerView.ViewHolder(row(parent.getContext())) {};
    }

    @Override
    public void onBindViewHolder(RecyclerView.ViewHolder holder, int position) {}
  }

  static final class Pages extends PagerAdapter implements Action {
    private int count = anyCount();

    @Override
    public void act() {
      count = anyCount();
      notifyDataSetChanged();
    }

    @Override
    public int getCount() {
      return count;
    }

    @Override
    public Object instantiateItem(ViewGroup parent, int position) {
      return new Object();
    }

    @Override
    public void destroyItem(ViewGroup parent, int position, Object page) {}

    @Override
    public boolean isViewFromObject(View view, Object page) {
      return false;
    }
  }
}
