#include <doctest/doctest.h>
#include <fmt/format.h>

#include "logic/trait_monitor.h"
#include "spec/declarations.h"
#include "spec/history_reader.h"
#include "spec/load.h"

namespace hindsight::specs {
namespace {

constexpr const char* kObjects = R"(
activity: demo.Main, androidx.fragment.app.FragmentActivity
fragment: demo.Page, androidx.fragment.app.Fragment
manager: androidx.fragment.app.FragmentManager
change: androidx.fragment.app.FragmentTransaction
inflater: android.view.LayoutInflater
box: android.widget.CheckBox
text: android.widget.EditText
bar: android.widget.SeekBar
list: android.widget.ListView
pager: androidx.viewpager.widget.ViewPager
rows: demo.Rows, android.widget.BaseAdapter
custom: demo.Chart, android.view.ViewGroup
click: demo.Click, android.view.View.OnClickListener
check: demo.Check, android.widget.CompoundButton.OnCheckedChangeListener
focus: demo.Focus, android.view.View.OnFocusChangeListener
seek: demo.Seek, android.widget.SeekBar.OnSeekBarChangeListener
watcher: demo.Watcher, android.text.TextWatcher
animator: android.animation.ValueAnimator
fade: demo.Fade, android.animation.Animator.AnimatorListener
dialog: demo.Notice, android.app.Dialog
dismissed: demo.Dismissed, android.content.DialogInterface.OnDismissListener
data: androidx.lifecycle.MutableLiveData
observer: demo.Observer, androidx.lifecycle.Observer
provider: androidx.lifecycle.ViewModelProvider
factory: demo.Factory, androidx.lifecycle.ViewModelProvider.Factory
loaders: androidx.loader.app.LoaderManager
loading: demo.Loading, androidx.loader.app.LoaderManager.LoaderCallbacks
handler: android.os.Handler
looper: android.os.Looper
work: demo.Work, java.lang.Runnable
thread: java.lang.Thread
executor: java.util.concurrent.Executor
task: demo.Task, android.os.AsyncTask
receiver: demo.Receiver, android.content.BroadcastReceiver
local: androidx.localbroadcastmanager.content.LocalBroadcastManager
editor: android.content.SharedPreferences.Editor
settings: demo.Settings, android.content.SharedPreferences.OnSharedPreferenceChangeListener
resolver: android.content.ContentResolver
store: demo.Store, android.content.ContentProvider
database: demo.Database, android.database.sqlite.SQLiteOpenHelper
service: demo.Sync, android.app.IntentService
filter: demo.Search, android.widget.Filter
web: demo.Web, android.webkit.WebViewClient
map: java.util.HashMap
key: demo.Key, java.lang.Object
)";

/// The bundled traits find nothing wrong with the last message.
bool admits(const std::string& messages) {
  static const spec::Loaded kLoaded = spec::load({});
  static const spec::Catalog kCatalog;
  const program::Boundary boundary;
  const spec::WrittenHistory written = spec::read_history(kObjects + messages, kCatalog);
  for (const spec::Diagnostic& error : written.errors) FAIL(error.message);
  return logic::find_anomalies(kLoaded.rules, written.history, spec::declarations_in(kCatalog, boundary)).empty();
}

bool may_run(const std::string& call, const std::string& callback) {
  return admits(fmt::format("ci {}\n cb {}\n", call, callback));
}

bool may_be_in_background(const std::string& callback, const std::string& before = "") {
  return admits(fmt::format("{}\ncb {} // thread 1\n", before, callback));
}

TEST_CASE("a change of a view tells its listeners at once") {
  CHECK(may_run("box.setChecked(true)", "check.onCheckedChanged(box, true)"));
  CHECK(may_run("box.performClick()", "click.onClick(box)"));
  CHECK(may_run("text.setText(_)", "watcher.afterTextChanged(_)"));
  CHECK(may_run("text.setEnabled(false)", "focus.onFocusChange(text, false)"));
  CHECK(may_run("bar.setProgress(1)", "seek.onProgressChanged(bar, 1, false)"));
  CHECK(may_run("list.setAdapter(rows)", "rows.getCount()"));
  CHECK(may_run("list.layout(0, 0, 9, 9)", "rows.getView(0, null, list)"));
  CHECK(may_run("custom.addView(text)", "custom.onViewAdded(text)"));
  CHECK(may_run("inflater.inflate(1, null)", "custom.onFinishInflate()"));
  CHECK(may_run("animator.cancel()", "fade.onAnimationEnd(animator)"));
}

TEST_CASE("a query, a registration or a change of appearance does not") {
  CHECK_FALSE(may_run("box.isChecked()", "check.onCheckedChanged(box, true)"));
  CHECK_FALSE(may_run("box.setAlpha(1)", "check.onCheckedChanged(box, true)"));
  CHECK_FALSE(may_run("box.setOnCheckedChangeListener(check)", "check.onCheckedChanged(box, true)"));
  CHECK_FALSE(may_run("box.performClick()", "click.onClick(text)"));
  CHECK_FALSE(may_run("list.setAdapter(rows)", "rows.getView(0, null, list)"));
  CHECK_FALSE(may_run("rows.notifyDataSetChanged()", "rows.getView(0, null, list)"));
  CHECK_FALSE(may_run("animator.addListener(fade)", "fade.onAnimationEnd(animator)"));
}

TEST_CASE("only a transaction that is executed moves a fragment") {
  CHECK(may_run("change.commitNow()", "fragment.onCreate(null)"));
  CHECK(may_run("manager.popBackStackImmediate()", "fragment.onDestroyView()"));
  CHECK(may_run("manager.executePendingTransactions()", "fragment.onResume()"));
  CHECK(may_run("activity.onBackPressed()", "fragment.onDetach()"));
  CHECK(may_run("activity.onDestroy()", "fragment.onDestroy()"));
  CHECK(may_run("activity.setContentView(1)", "fragment.onViewCreated(text, null)"));
  CHECK(may_run("pager.setCurrentItem(2)", "fragment.onPause()"));
  CHECK(may_run("change.commitNow()", "check.onCheckedChanged(box, true)"));
  CHECK(may_run("activity.onStart()", "watcher.afterTextChanged(_)"));
  CHECK(may_run("activity.onCreate(_)", "fragment.onDestroy()"));
  CHECK_FALSE(may_run("change.add(1, fragment)", "fragment.onAttach(activity)"));
  CHECK_FALSE(may_run("change.commit()", "fragment.onCreate(null)"));
  CHECK_FALSE(may_run("manager.popBackStack()", "fragment.onDestroyView()"));
  CHECK_FALSE(may_run("activity.setContentView(1)", "fragment.onDestroyView()"));
  CHECK_FALSE(may_run("activity.finish()", "activity.onPause()"));
}

TEST_CASE("the other calls that run app code") {
  CHECK(may_run("dialog.show()", "dialog.onCreate(null)"));
  CHECK(may_run("data.observe(activity, observer)", "observer.onChanged(_)"));
  CHECK(may_run("data.setValue(_)", "observer.onChanged(_)"));
  CHECK(may_run("provider.get(_)", "factory.create(_)"));
  CHECK(may_run("loaders.initLoader(0, null, loading)", "loading.onLoadFinished(_, _)"));
  CHECK(may_run("task.execute(_)", "task.onPreExecute()"));
  CHECK(may_run("activity.runOnUiThread(work)", "work.run()"));
  CHECK(may_run("executor.execute(work)", "work.run()"));
  CHECK(may_run("thread.run()", "work.run()"));
  CHECK(may_run("local.sendBroadcastSync(_)", "receiver.onReceive(activity, _)"));
  CHECK(may_run("editor.apply()", "settings.onSharedPreferenceChanged(_, _)"));
  CHECK(may_run("resolver.insert(_, _)", "store.insert(_, _)"));
  CHECK(may_run("database.getWritableDatabase()", "database.onCreate(_)"));
  CHECK(may_run("map.get(key)", "key.hashCode()"));
}

TEST_CASE("and their look-alikes, which leave it for later") {
  CHECK_FALSE(may_run("dialog.dismiss()", "dismissed.onDismiss(dialog)"));
  CHECK_FALSE(may_run("data.postValue(_)", "observer.onChanged(_)"));
  CHECK_FALSE(may_run("handler.post(work)", "work.run()"));
  CHECK_FALSE(may_run("text.post(work)", "work.run()"));
  CHECK_FALSE(may_run("thread.start()", "work.run()"));
  CHECK_FALSE(may_run("local.sendBroadcast(_)", "receiver.onReceive(activity, _)"));
  CHECK_FALSE(may_run("activity.registerReceiver(receiver, _)", "receiver.onReceive(activity, _)"));
}

TEST_CASE("the user interface belongs to the main thread") {
  CHECK_FALSE(may_be_in_background("activity.onResume()"));
  CHECK_FALSE(may_be_in_background("fragment.onDestroyView()"));
  CHECK_FALSE(may_be_in_background("click.onClick(box)"));
  CHECK_FALSE(may_be_in_background("observer.onChanged(_)"));
  CHECK_FALSE(may_be_in_background("task.onPostExecute(_)"));
  CHECK_FALSE(may_be_in_background("filter.publishResults(_, _)"));
}

TEST_CASE("its packages also have callbacks for the background") {
  CHECK(may_be_in_background("task.doInBackground(_)"));
  CHECK(may_be_in_background("service.onHandleIntent(_)"));
  CHECK(may_be_in_background("filter.performFiltering(_)"));
  CHECK(may_be_in_background("web.shouldInterceptRequest(_, _)"));
  CHECK(may_be_in_background("store.query(_, _, _, _, _)"));
}

TEST_CASE("a task runs on the thread that it was given to") {
  const std::string post = "\nci handler = new android.os.Handler(looper)\nci handler.post(work)";
  CHECK_FALSE(may_be_in_background("work.run()", "ci text.post(work)"));
  CHECK_FALSE(may_be_in_background("work.run()", "ci looper = android.os.Looper.getMainLooper()" + post));
  CHECK(may_be_in_background("work.run()", "worker: android.os.HandlerThread\nci looper = worker.getLooper()" + post));
  CHECK(may_be_in_background("work.run()", "ci thread = new Thread(work)"));
  CHECK(may_be_in_background("work.run()", "ci executor.execute(work)"));
}

}  // namespace
}  // namespace hindsight::specs
