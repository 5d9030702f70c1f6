package demo.lostselection

import android.os.Bundle
import android.view.View
import android.widget.TextView
import androidx.fragment.app.Fragment
import androidx.lifecycle.MutableLiveData
import androidx.lifecycle.ViewModel
import androidx.lifecycle.ViewModelProvider

class Selection : ViewModel() {
  var title: String? = null
  val page = MutableLiveData<String>() //-
  val page = MutableLiveData("first") //+
}

class Overview : Fragment(1) {
  override fun onViewCreated(view: View, state: Bundle?) {
    val selection = ViewModelProvider(requireActivity()).get(Selection::class.java)
    view.findViewById<View>(1).setOnClickListener {
      selection.title = "Inbox"
    }
    view.findViewById<View>(2).setOnClickListener {
      selection.page.value = "second"
    }
  }
}

/** After the death of the process this fragment is restored alone, with a new view model. */
class LostSelection : Fragment(1) {
  override fun onViewCreated(view: View, state: Bundle?) {
    val selection = ViewModelProvider(requireActivity()).get(Selection::class.java)
    view.findViewById<TextView>(2).text = selection.page.value!!.trim() //? bug=alarm(onViewCreated) fix=refuted
    if (selection.title == null) selection.title = "All" //+
    view.findViewById<TextView>(1).text = selection.title!!.trim() //? bug=alarm(onViewCreated) fix=refuted
  }
}
