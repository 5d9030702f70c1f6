package demo;

import android.os.Bundle;
import android.view.View;
import androidx.fragment.app.Fragment;
import androidx.recyclerview.widget.RecyclerView;
import androidx.viewpager2.widget.ViewPager2;

/** A list and a pager tell their listeners until those are removed. */
public class Scrolled extends Fragment {
  private RecyclerView list;
  private ViewPager2 pager;
  private View header;
  private ViewPager2.OnPageChangeCallback paging;

  @Override public void onViewCreated(View view, Bundle state) {
    header = view;
    list = view.findViewById(1);
    pager = view.findViewById(2);
    paging = new ViewPager2.OnPageChangeCallback() {
      @Override public void onPageSelected(int position) {
        header.invalidate(); //? bug=alarm(onViewCreated,onDestroyView,onPageSelected) fix=refuted
      }
    };
    pager.registerOnPageChangeCallback(paging);
    list.addOnScrollListener(new RecyclerView.OnScrollListener() {
      @Override public void onScrolled(RecyclerView scrolled, int dx, int dy) {
        header.scrollTo(0, dy); //? bug=alarm(onViewCreated,onDestroyView,onScrolled) fix=refuted
      }
    });
  }

  @Override public void onDestroyView() {
    super.onDestroyView();
    if (list != null) list.clearOnScrollListeners(); //+
    if (pager != null) pager.unregisterOnPageChangeCallback(paging); //+
    header = null;
  }
}
