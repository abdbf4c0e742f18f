/**
 * The real memory under both memory models: named blocks of bits in pages of cells.
 *
 *     directory[name] → page, offset          slot: | name | length in bits | contents … |
 *
 * A page holds slots of one size class, and each class stays dense: the last slot moves into any hole. So a call
 * copies at most two blocks, and never a page or the whole heap. Nothing here counts; the models above it do.
 */

const OFFSET_BITS = 11;
const PAGE_CELLS = 1 << OFFSET_BITS;
const SLOT_HEADER = 2;
const LINE_CELLS = 16;
const DIRECTORY_BITS = 9;
/** A class that empties and refills at once should not go through the garbage collector each time. */
const SPARE_PAGES = 4;
const NO_CELLS = new Int32Array(0);

/** Where an open block lies. The heap keeps the views that it watches up to date as blocks move. */
export interface BlockView {
  name: number;
  cells: Int32Array;
  /** The offset of the block's first bit in `cells`. */
  base: number;
  length: number;
  slotCells: number;
  /** The room that a block of this length takes. */
  capacityFor(length: number): number;
}

interface SizeClass {
  readonly slotsPerPage: number;
  readonly pages: number[];
  count: number;
}

/** Rounds up to one of eight sizes per doubling. */
function slotCells(view: BlockView, length: number): number {
  const needed = SLOT_HEADER + ((view.capacityFor(length) + 31) >>> 5);
  const step = 1 << Math.max(1, 28 - Math.clz32(needed));
  return (needed + step - 1) & -step;
}

/** Copies in pairs, since slots have an even size. Unlike `set` and `subarray`, it makes no garbage. */
function copyCells(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  for (let i = 0; i < count; i += 2) {
    target[(to + i) | 0] = source[(from + i) | 0];
    target[(to + i) | 1] = source[(from + i) | 1];
  }
}

export class Heap {
  /** Also counts the pages of paged arrays, which take them through `newPage`. */
  byteLength = 0;
  /** Only ever written, which keeps the compiler from dropping the loads in `open`. */
  prefetched = 0;
  private readonly pages: Int32Array[] = [];
  private readonly pageSlotCells: number[] = [];
  private readonly vacantPages: number[] = [];
  private readonly sparePages: Int32Array[] = [];
  private readonly classes = new Map<number, SizeClass>();
  private readonly directory: Int32Array[] = [];
  private readonly views: BlockView[] = [];
  /** Name 0 is the null pointer. Released names are chained through the directory. */
  private nextName = 1;
  private releasedName = 0;

  newPage(cells: number): Int32Array {
    this.byteLength += cells * 4;
    return new Int32Array(cells);
  }

  dropPage(page: Int32Array): void {
    this.byteLength -= page.byteLength;
  }

  watch(view: BlockView): void {
    this.views.push(view);
  }

  unwatch(view: BlockView): void {
    this.views.splice(this.views.indexOf(view), 1);
  }

  /** Makes a block with arbitrary contents and opens it in `view`. */
  allocate(view: BlockView, bits: number): void {
    let name = this.releasedName;
    if (name !== 0) this.releasedName = this.addressOf(name);
    else {
      name = this.nextName++;
      if (name >>> DIRECTORY_BITS === this.directory.length) this.directory.push(this.newPage(1 << DIRECTORY_BITS));
    }
    this.place(name, bits, slotCells(view, bits));
    this.open(view, name);
  }

  open(view: BlockView, name: number): void {
    const address = this.addressOf(name);
    const offset = address & (PAGE_CELLS - 1);
    const cells = this.pages[address >> OFFSET_BITS];
    const size = this.pageSlotCells[address >> OFFSET_BITS];
    view.name = name;
    view.cells = cells;
    view.base = (offset + SLOT_HEADER) << 5;
    view.length = cells[offset + 1];
    view.slotCells = size;
    // Asks for the block's first cache lines together. Missing them one after another is most of a query's time.
    const last = offset + Math.min(size - 1, 3 * LINE_CELLS);
    this.prefetched =
      cells[Math.min(offset + LINE_CELLS, last)] ^ cells[Math.min(offset + 2 * LINE_CELLS, last)] ^ cells[last];
  }

  resize(view: BlockView, bits: number): void {
    const size = slotCells(view, bits);
    if (size === view.slotCells) view.cells[(view.base >> 5) - 1] = view.length = bits;
    else this.relocate(view, bits, size);
  }

  private relocate(view: BlockView, bits: number, size: number): void {
    const { name, cells, length, slotCells: oldSize } = view;
    const start = view.base >> 5;
    const vacated = this.addressOf(name);
    this.place(name, bits, size);
    this.open(view, name);
    const kept = (Math.min(bits, length) + 31) >>> 5;
    copyCells(cells, start, view.cells, view.base >> 5, kept);
    this.vacate(vacated, oldSize);
  }

  release(view: BlockView): void {
    const { name } = view;
    view.name = 0;
    view.cells = NO_CELLS;
    this.vacate(this.addressOf(name), view.slotCells);
    this.setAddress(name, this.releasedName);
    this.releasedName = name;
  }

  private addressOf(name: number): number {
    return this.directory[name >>> DIRECTORY_BITS][name & ((1 << DIRECTORY_BITS) - 1)];
  }

  private setAddress(name: number, address: number): void {
    this.directory[name >>> DIRECTORY_BITS][name & ((1 << DIRECTORY_BITS) - 1)] = address;
  }

  private classOf(size: number): SizeClass {
    let sizeClass = this.classes.get(size);
    if (sizeClass === undefined) {
      sizeClass = { slotsPerPage: Math.max(1, Math.floor(PAGE_CELLS / size)), pages: [], count: 0 };
      this.classes.set(size, sizeClass);
    }
    return sizeClass;
  }

  private place(name: number, bits: number, size: number): void {
    const sizeClass = this.classOf(size);
    const slot = sizeClass.count++ % sizeClass.slotsPerPage;
    if (slot === 0) {
      const id = this.vacantPages.pop() ?? this.pages.length;
      const spare = size <= PAGE_CELLS ? this.sparePages.pop() : undefined;
      this.pages[id] = spare ?? this.newPage(Math.max(size, PAGE_CELLS) + 2);
      this.pageSlotCells[id] = size;
      sizeClass.pages.push(id);
    }
    const id = sizeClass.pages[sizeClass.pages.length - 1];
    this.pages[id][slot * size] = name;
    this.pages[id][slot * size + 1] = bits;
    this.setAddress(name, (id << OFFSET_BITS) | (slot * size));
  }

  private vacate(hole: number, size: number): void {
    const sizeClass = this.classOf(size);
    const id = sizeClass.pages[sizeClass.pages.length - 1];
    const page = this.pages[id];
    const last = (--sizeClass.count % sizeClass.slotsPerPage) * size;
    if (hole !== ((id << OFFSET_BITS) | last)) {
      copyCells(page, last, this.pages[hole >> OFFSET_BITS], hole & (PAGE_CELLS - 1), size);
      const moved = page[last];
      this.setAddress(moved, hole);
      for (const view of this.views) if (view.name === moved) this.open(view, moved);
    }
    if (last > 0) return;
    sizeClass.pages.pop();
    this.pages[id] = NO_CELLS;
    this.vacantPages.push(id);
    if (size <= PAGE_CELLS && this.sparePages.length < SPARE_PAGES) this.sparePages.push(page);
    else this.dropPage(page);
  }
}
