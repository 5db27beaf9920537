from tests.browser.driver import go_to


def test_pages_have_stable_addresses(page, server):
    go_to(page, "Plan")
    assert page.url.startswith(f"{server.url}/plan")
