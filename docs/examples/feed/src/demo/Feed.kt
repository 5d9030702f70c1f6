package demo

import android.os.Bundle
import android.view.View
import android.widget.TextView
import androidx.fragment.app.Fragment
import androidx.lifecycle.lifecycleScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch

/** Shows a headline once it has loaded. */
class Feed : Fragment() {
  private var title: TextView? = null

  override fun onViewCreated(view: View, state: Bundle?) {
    title = view as TextView
    lifecycleScope.launch {
      delay(1000)
      title!!.setText("Loaded")
    }
  }

  override fun onDestroyView() {
    title = null
    super.onDestroyView()
  }
}
