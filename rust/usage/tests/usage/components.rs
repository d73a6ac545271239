//! Vue and Svelte.

use crate::check_parsed;

const PRICE: (&str, &str) = ("a.ts", "export function ‸price() {}");

#[test]
fn in_vue_directives_and_braces_are_code() {
    let user = r#"<template>
  <b :title="→price(3)" title="price">é price</b>
  <!-- {{ price }} -->
  <i>{{ a < 1 ? →price(1) : 'price' }}</i>
  <i :class="{ price: 1, big: →price }" @click="a(); b()" />
  <i v-if='a > 1' :→price />
  <li v-for="(price, n) in all" :key="price">{{ price }}<br></li>
  <li v-for="n of →price()" />
  <List #default="{ price }">{{ price }}</List>
  {{→price}}
</template>
<script setup lang="ts">
import { price } from './a';
function f(price: number) { return price; }
</script>
<docs>{{ price }}</docs>
<style>.price { width: v-bind('→price()'); }</style>"#;
    check_parsed(&[PRICE, ("B.vue", user)]);
}

#[test]
fn in_svelte_braces_and_actions_are_code() {
    let user = r#"<script>
  import { price } from './a';
  $: total = $→price;
</script>
<p title="price {→price(1)}">It's a price</p>
<Row {→price} on:click={() => { a('}'); }} />
<i use:→price={{ a: 1 }} />
{#each all as price (price.id)}{price}{/each}
{#each →price() as row}{row}{/each}
{#if a}{:else if →price > 1}{/if}
{@html $→price}
<style>p { price: 1 }</style>"#;
    check_parsed(&[PRICE, ("B.svelte", user)]);
}

#[test]
fn a_component_is_its_files_default() {
    let user = "<script setup>\nimport MyCard from './MyCard.vue';\n</script>\n<template>\n<→MyCard a>\n</MyCard>\n<→my-card/>\n</template>";
    let registered = ("c.vue", "<template><⇢my-card /></template>");
    let routes = ("r.ts", "import Card from './MyCard.vue';\n→Card;\nconst page = () => import('→./MyCard.vue');");
    for home in ["<template>‸<p/></template>", "<script>\nexport default {\n‸};\n</script>"] {
        check_parsed(&[("MyCard.vue", home), ("b.vue", user), registered, routes]);
    }
    let user = "<script>import Tile from './Card.svelte';</script>\n<→Ti‸le />";
    check_parsed(&[("Card.svelte", "<p/>"), ("b.svelte", user), ("c.js", "import C from './Card.svelte';\n→C;")]);
}

#[test]
fn a_scripts_own_names_are_used_by_its_template() {
    check_parsed(&[(
        "a.vue",
        "<script setup>\nconst ‸box = ref();\n</script>\n<template><p ref=\"→box\"/></template>",
    )]);
    let options =
        "<script>export default { methods: { ‸save() {} } }</script>\n<template><p @click=\"⇢save\"/></template>";
    check_parsed(&[("a.vue", options)]);
}
